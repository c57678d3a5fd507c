import { WARNING_CODES } from '@nx-manifests/core';
import { cpSync, existsSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { chartYaml, configMap } from './support/charts';
import { CHECKOUT, TestWorkspace } from './support/nx-workspace';

const PAGES = [
  'README.md',
  ...readdirSync(join(CHECKOUT, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];
const FENCE = /^ *```(\w*)\n([^]*?)^ *```$/gm;

const read = (page: string) => readFileSync(join(CHECKOUT, page), 'utf8');
const prose = (page: string) => read(page).replace(FENCE, '');
const captures = (text: string, pattern: RegExp) => [...text.matchAll(pattern)].map((match) => match[1]!);
const blocks = (page: string, language: string) =>
  [...read(page).matchAll(FENCE)].filter((match) => match[1] === language).map((match) => match[2]!);

describe('on the example', () => {
  const example = TestWorkspace.withNx({});
  for (const name of ['apps', 'libs', 'env', 'nx-manifests.yaml'])
    cpSync(join(CHECKOUT, name), join(example.root, name), { recursive: true });

  const commands = captures(blocks('docs/command.md', 'sh').join(''), /^npx --no -- nx-manifests (.*)$/gm);
  it.each(commands)('nx-manifests %s succeeds', (line) => {
    expect(example.cli(...line.split(' '))).toMatchObject({ status: 0 });
  });

  it("the API's script runs", () => {
    example.write({ 'script.mjs': blocks('docs/api.md', 'js')[0]! });
    expect(example.succeed(process.execPath, 'script.mjs')).toMatch(
      /^dist\/manifests\/prod\/\S+ \[[^]*^kind: /m,
    );
  });
});

const SETTINGS_PAGES = ['README.md', 'docs/settings.md', 'docs/adopting.md'];

it.each(SETTINGS_PAGES.flatMap((page) => blocks(page, 'yaml')))('accepts the settings %j', (settings) => {
  // A project's settings start with a comment that names their file.
  const file = /^# (\S+)/.exec(settings)?.[1] ?? 'nx-manifests.yaml';
  const workspace = new TestWorkspace({
    'libs/service/Chart.yaml': chartYaml('service'),
    'apps/debug/nx-manifests.yaml': 'chart: ../../libs/service',
    'environments/Chart.yaml': chartYaml('environments'),
    'clusters/prod/kustomization.yaml': 'resources: []',
    'helmfile.yaml.gotmpl': 'releases: []',
    ...(settings.includes('overlays/') && { 'apps/edge/overlays/prod/kustomization.yaml': 'resources: []' }),
    [file]:
      file.startsWith('apps/') && !/^(chart|kustomize):/m.test(settings)
        ? `${settings}chart: ../../libs/service`
        : settings,
  });
  const { output } = workspace.cli('list');
  expect(output).toMatch(/^NAME/);
  expect(output).not.toMatch(/nx-manifests\.yaml:\d/);
});

it('docs/warnings.md has a section for each code', () => {
  expect(captures(read('docs/warnings.md'), /^### `(.*)`$/gm).sort()).toEqual([...WARNING_CODES].sort());
});

it("the settings' schema offers each warning's code", () => {
  const schema = JSON.parse(read('schemas/nx-manifests.schema.json'));
  expect(schema.properties.warnings.propertyNames.enum).toEqual(WARNING_CODES);
});

it.each(PAGES)('%s gives no command that could fetch a package of this name', (page) => {
  expect(read(page)).not.toMatch(/npx (?!--no -- )(-\S+ )*nx-manifests\b/);
});

it("the docs' script applies namespaces and CRDs before the rest", () => {
  const resource = (kind: string) => `apiVersion: v1\nkind: ${kind}\nmetadata: { name: a }\n`;
  const workspace = new TestWorkspace({
    'web/Chart.yaml': chartYaml('web'),
    'web/values-prod.yaml': '',
    'web/templates/all.yaml': ['Namespace', 'CustomResourceDefinition', 'Alert'].map(resource).join('---\n'),
  });
  workspace.cli('render');
  const script = `set -e\nkubectl() { echo "$1 \${*: -1}"; }\n${blocks('docs/output.md', 'sh')[0]}`;
  expect(workspace.succeed('bash', '-c', script).replaceAll('dist/manifests/prod/', '').split('\n')).toEqual([
    'apply web/namespace-a.yaml',
    'apply web/customresourcedefinition-a.yaml',
    'wait web/customresourcedefinition-a.yaml',
    'apply web',
    '',
  ]);
});

it.each(PAGES)('the links of %s resolve', (page) => {
  const anchorsOf = (file: string) =>
    captures(prose(file), /^#+ (.*)$/gm).map((heading) =>
      heading
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  const broken = captures(prose(page).replace(/`[^`\n]*`/g, ''), /\]\((?!https?:)([^)]+)\)/g).filter(
    (link) => {
      const [path, anchor] = link.split('#');
      const target = path ? join(dirname(page), path) : page;
      return !existsSync(join(CHECKOUT, target)) || (anchor && !anchorsOf(target).includes(anchor));
    },
  );
  expect(broken).toEqual([]);
});

describe('troubleshooting', () => {
  const CHART = 'web/Chart.yaml';
  const TEMPLATE = 'web/templates/a.yaml';
  const SETTINGS = 'nx-manifests.yaml';

  type Cause = { files?: Record<string, string | null>; command?: string; link?: string };
  // prettier-ignore
  const CAUSES: Record<string, Cause> = {
    'there are no apps in …': { files: { web: null } },
    "'…' is a library, not an app": { files: { 'top/Chart.yaml': chartYaml('top', ['../web']) }, command: 'render web' },
    "unknown environment '…'": { command: 'render --env prod' },
    'the output folder … overlaps the sources in …': { files: { [SETTINGS]: 'output: web/out' } },
    'a symbolic link leads out of the workspace': { link: 'web/files' },
    "dependency '…' is missing": { files: { [CHART]: chartYaml('web').replace('[]', '[{ name: db, version: 1.0.0 }]') } },
    'there is no template "…"': { files: { [TEMPLATE]: '{{ include "x" . }}' } },
    'the rendered text is not YAML': { files: { [TEMPLATE]: 'a: b: c' } },
    "the values do not fit the chart's schema": { files: { 'web/values.schema.json': '{ "required": ["a"] }' } },
    "it is not among this render's inputs": { files: { 'web/values-a.yaml': '', 'web/values-b.yaml': '', [TEMPLATE]: '{{ .Files.Get "values-a.yaml" }}' } },
    'the file is encrypted with SOPS, and sops is not on PATH': { files: { 'web/values.yaml': 'a: ENC[AES256_GCM,data:YQ==]\nsops: {}' } },
    'helm is not on PATH': { command: 'verify' },
    'more than the limit of …': { files: { [TEMPLATE]: '{{ range 999999999 }}{{ end }}' } },
    "unknown parent '…'": { files: { 'web/layers/a.yaml': '$from: [pod]' } },
    'the patch matches no resource': { files: { 'web/layers/a.yaml': '$patch: { kind: Pod }\nspec: {}' } },
    '… out of date. Run nx-manifests render.': { command: 'render --check' },
    "git knows no commit '…'": { command: 'diff --base origin/main' },
  };

  it.each(captures(read('docs/troubleshooting.md'), /^### `(.*)`$/gm))('the product says: %s', (heading) => {
    const { files = {}, command = 'render', link } = CAUSES[heading]!;
    const workspace = new TestWorkspace({ [CHART]: chartYaml('web'), [TEMPLATE]: configMap('a'), ...files });
    if (link) symlinkSync(new TestWorkspace().root, join(workspace.root, link), 'junction');
    if (heading.endsWith('not on PATH')) workspace.env['PATH'] = workspace.root;
    const pattern = heading.replace(/[.*+?()[\]]/g, '\\$&').replaceAll('…', '.+');
    expect(workspace.cli(...command.split(' ')).output).toMatch(new RegExp(pattern));
  });
});
