import { formatDiagnostic } from '@nx-manifests/core';
import { declarationOf } from '@nx-manifests/render';
import { globMatcher } from '@nx-manifests/workspace';
import { chart, writeWorkspace } from '@nx-manifests/workspace/testing';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { dataOf, render, VALUES_TEMPLATE } from '../src/testing';
import { catalogIn, summary, WEB } from './argocd-testing';

const FILE = 'helmfile.yaml.gotmpl';

const workspace = (helmfile, files = {}, settings = '') => ({
  'nx-manifests.yaml': `releases: [{ helmfile: ${FILE} }]\n${settings}`,
  [FILE]: helmfile,
  ...WEB,
  ...files,
});
const release = (name, ...lines) =>
  [`- name: ${name}`, '  chart: ./web', ...lines.map((line) => `  ${line}`), ''].join('\n');
const web = (...lines) => `releases:\n${release('web', ...lines)}`;
const releaseIn = (files, name = 'web') => catalogIn(files).releases.find((each) => each.name === name);
const sourceIn = (files) => releaseIn(files).sources[0];
const firstLines = (files) => summary(files).map((line) => line.split('\n').slice(0, 2).join(''));

const { PATH } = process.env;
afterEach(() => {
  delete process.env.HF_TOKEN;
  process.env.PATH = PATH;
});

describe('values', () => {
  it('applies valuesTemplate, values, secrets, set and setString in that order', () => {
    const helmfile = web(
      'setString: [{ name: e, value: 5 }]',
      'set: [{ name: d, value: "x,{y}" }, { name: e, value: 4 }, { name: a, value: "" }, { name: l, values: [1, b] }]',
      'secrets: [hidden.yaml]',
      'values: [v/*.yaml, v.yaml.gotmpl]',
      'valuesTemplate: [{ a: "{{`{{ .Release.Name }}`}}", b: lost }]',
    );
    const files = {
      'v/2.yaml': 'b: two',
      'v/1.yaml': 'b: one\nc: lost',
      'v.yaml.gotmpl': 'env: {{ .Environment.Name }}\nc: lost',
      'hidden.yaml': 'c: secret\nd: lost',
    };
    expect(dataOf(workspace(helmfile, files))).toEqual({
      a: 'web',
      b: 'two',
      c: 'secret',
      d: 'x,{y}',
      e: '5',
      l: [1, 'b'],
      env: 'default',
    });
    expect(releaseIn(workspace(helmfile, files))).toMatchObject({
      whyUncached: 'its values may come from hidden.yaml',
      maskedTexts: ['secret', 'lost'],
    });
  });

  it('reads inline values as YAML 1.2, and files as Helm does', () => {
    const helmfile = web(
      'values: [{ inline: yes, day: 2020-01-02, <<: { inline: lost, merged: 1 } }, v.yaml]',
    );
    expect(dataOf(workspace(helmfile, { 'v.yaml': 'file: yes' }))).toEqual({
      inline: 'yes',
      day: '2020-01-02T00:00:00Z',
      merged: 1,
      file: true,
    });
  });

  it.each([
    ['{{ .Values | get "a.b" }}', 1],
    ['{{ .Values | get "a.x" 7 }}', 7],
    ['{{ .Values | getOrNil "a.b.c" | default 8 }}', 8],
    ['{{ sprigGet .StateValues.a "b" }}', 1],
    ['{{ readFile "d/x.yaml" | fromYaml | setValueAtPath "k" 2 | toYaml | nindent 2 }}', { k: 2 }],
    ['{{ tpl "{{ .Release.Chart }}" . }}', './web'],
    ['{{ include "twice" 2 }}', 22],
    ['{{ readDir "d" | toJson }}', ['d/x.yaml']],
    ['{{ range readDirEntries "d" }}{{ .Name }}{{ end }}', 'x.yaml'],
    ['{{ list (isFile "d") (isDir "d") | toJson }}', [false, true]],
    ['{{ if eq "}}" `}}` -}} same {{- end }}', 'same'],
  ])('runs %s', (template, expected) => {
    const files = {
      'v.gotmpl': `out: ${template}`,
      'd/x.yaml': 'k: 1',
      '_h.tpl': '{{ define "twice" }}{{ . }}{{ . }}{{ end }}',
    };
    expect(dataOf(workspace(`values: [{ a: { b: 1 } }]\n${web('values: [v.gotmpl]')}`, files))).toEqual({
      out: expected,
    });
  });

  it.each(['v.yaml', 'v.yaml.gotmpl'])(
    'drops what Helm drops of an unevenly indented %s, and says so',
    (file) => {
      const files = workspace(web(`values: [${file}]`), { [file]: ' a: 1\n\nb: 2\n' });
      expect(dataOf(files)).toEqual({ a: 1 });
      expect(catalogIn(files).warnings).toMatchObject([
        { code: 'ignored-field', location: { file, line: 3 } },
      ]);
    },
  );

  it('decrypts the secrets of an environment, and those that are a template', () => {
    const encrypted = 'a: ENC[AES256_GCM,data:c2VjcmV0,type:str]\nsops: { version: 3.9.0 }\n';
    const helmfile = `environments: { default: { secrets: [e.yaml] } }\n---\n${web('secrets: [s.gotmpl]')}${release('other')}`;
    const files = workspace(helmfile, { 'e.yaml': encrypted, 's.gotmpl': encrypted });
    const script = `#!/bin/sh\ncase "$*" in *e.yaml) echo 'a: hunter2';; *) echo 'b: x-{{ .Values.a }}';; esac\n`;
    process.env.PATH = writeWorkspace({});
    expect(summary(files)).toEqual([
      'default/other',
      'default/web skipped: it needs the secrets file s.gotmpl: sops is not on PATH',
    ]);
    writeFileSync(join(process.env.PATH, 'sops'), script, { mode: 0o755 });
    expect(dataOf(files)).toEqual({ b: 'x-hunter2' });
    expect(releaseIn(files)).toMatchObject({
      whyUncached: expect.any(String),
      maskedTexts: ['hunter2', 'x-hunter2'],
    });
    expect(releaseIn(files, 'other').whyUncached).toBeUndefined();
  });

  it('inherits from templates, with exceptions', () => {
    const templates = `templates:
  base: { namespace: shop, values: [{ a: 1 }], set: [{ name: s, value: 1 }] }
  app: { inherit: [{ template: base, except: [set] }], values: ['{{\`{{ .Release.Namespace }}\`}}.yaml'] }
`;
    const helmfile = templates + web('inherit: [{ template: app }]', 'values: [{ c: 3 }]');
    expect(dataOf(workspace(helmfile, { 'shop.yaml': 'b: 2\nc: 2' }))).toEqual({ a: 1, b: 2, c: 3 });
  });
});

describe('environments', () => {
  const listing = (names) => `environments: { ${names} }\n---\n${web()}`;

  it.each([
    ['dev: {}, prod: {}', '', ['dev/web', 'prod/web']],
    ['default: {}, prod: {}', '', ['default/web', 'prod/web']],
    ['dev: {}, prod: {}', 'environments: { prod: {}, other: {} }', ['prod/web']],
    ['', 'environments: { prod: {} }', ['default/web']],
    ['{{ .Environment.Name }}: {}', 'environments: { prod: {} }', ['prod/web']],
  ])('finds those of { %s } under the settings "%s"', (names, settings, expected) => {
    expect(summary(workspace(listing(names), {}, settings))).toEqual(expected);
  });

  it("has Helmfile's default environment under {env}", () => {
    const files = {
      ...WEB,
      'nx-manifests.yaml': 'releases: [{ helmfile: "{env}.yaml.gotmpl" }]',
      'eu.yaml.gotmpl': web('values: [{ e: {{ .Environment.Name }} }]'),
    };
    expect(dataOf(files, 'web/eu')).toEqual({ e: 'default' });
  });

  it('layers defaults, bases, own values and what a parent hands down', () => {
    const files = {
      'base.yaml': 'environments: { prod: { values: [{ b: base, c: base }] } }',
      'sub/helmfile.yaml.gotmpl': `values: [{ a: own, b: own }]
bases: [../base.yaml]
environments: { prod: { values: [{ c: env, d: env }] } }
---
releases:
- { name: web, chart: ../web, values: [{{ toJson .Values }}] }
- { name: unselected, chart: ../web }`,
    };
    const parent =
      'environments: { prod: {} }\n---\nhelmfiles: [{ path: "s*/helmfile.*", values: [{ d: parent }], selectors: [name=web] }]';
    expect(summary(workspace(parent, files))).toEqual(['prod/web']);
    expect(dataOf(workspace(parent, files))).toEqual({ a: 'own', b: 'base', c: 'env', d: 'parent' });
  });

  it('leaves out what is not installed, or whose condition is not met', () => {
    const others =
      release('a', 'installed: no') +
      release('b', 'condition: b.enabled') +
      release('c', 'installedTemplate: "{{`{{ false }}`}}"');
    expect(
      summary(
        workspace(
          `values: [{ b: { enabled: false }, w: { enabled: true } }]\n${web('condition: w.enabled')}${others}`,
        ),
      ),
    ).toEqual(['default/web']);
  });
});

describe('charts', () => {
  const remote = (fields) => `repositories:
- { name: r, url: 'https://charts.example.com/' }
- { name: o, url: example.com/charts, oci: true }
releases: [{ name: web, ${fields} }]`;

  it.each([
    ['chart: r/db, version: 1.10', 'https://charts.example.com', '1.10'],
    ['chart: o/team/db', 'oci://example.com/charts/team', '*'],
    ['chart: "oci://example.com:5000/db:2.0.0"', 'oci://example.com:5000', '2.0.0'],
  ])('finds { %s }', (fields, repository, version) => {
    expect(sourceIn(workspace(remote(fields))).remote).toEqual({ repository, name: 'db', version });
  });

  it("takes the version from Helmfile's lock", () => {
    const lock = {
      'helmfile.lock': 'dependencies: [{ name: db, version: 2.0.0 }, { name: db, version: 1.4.0 }]',
    };
    expect(sourceIn(workspace(remote('chart: r/db, version: ^1'), lock)).remote.version).toBe('1.4.0');
    expect(summary(workspace(remote('chart: r/db, version: ^3'), lock))[0]).toContain(
      'helmfile.lock pins no version of r/db',
    );
  });

  it('adds dependencies as subcharts', () => {
    const files = {
      'db/Chart.yaml': chart('db'),
      'db/templates/v.yaml': VALUES_TEMPLATE.replace('name: values', 'name: {{ .Chart.Name }}'),
    };
    const helmfile = web(
      'dependencies: [{ chart: ./db, alias: one }, { chart: ./db, alias: two }]',
      'values: [{ two: { enabled: false } }]',
    );
    expect(
      Object.values(render(workspace(helmfile, files)).files)
        .join()
        .match(/name: \w+/g)
        .sort(),
    ).toEqual(['name: one', 'name: values']);
  });

  it("follows the helmfile's defaults", () => {
    const helmfile = `namespace: forced\nkubeVersion: 1.30\napiVersions: [a/v1]\nhelmDefaults: { skipCRDs: true, args: [--wait, --no-hooks] }\n${web('namespace: own')}`;
    expect(releaseIn(workspace(helmfile))).toMatchObject({
      sources: [{ namespace: 'forced', kubeVersion: '1.30', apiVersions: ['a/v1'] }],
      inclusions: { includeCrds: false, includeHooks: false, includeTests: false },
    });
  });

  it("makes one post-renderer of the patches, whose templates see the release's values", () => {
    const helmfile = web(
      'values: [{ k: 1 }]',
      'strategicMergePatches: [p.gotmpl]',
      'jsonPatches: [{ target: { name: x }, patch: [{ op: remove }] }]',
    );
    expect(releaseIn(workspace(helmfile, { 'p.gotmpl': 'a: {{ .Values.k }}' })).postRenderers).toEqual([
      { patches: [{ target: { name: 'x' }, patch: '- op: remove\n' }, { patch: 'a: 1' }] },
    ]);
  });
});

describe('what cannot be rendered', () => {
  const exec = `it needs 'exec', which runs a program (${FILE}:4)`;

  it.each([
    ['values: [{ a: {{ exec "id" (list) | b64enc | quote }} }]', exec],
    ['installed: {{ eq (exec "id" (list)) "x" }}', exec],
    [
      'values: [{ a: {{ randAlpha 3 }} }]',
      `it needs 'randAlpha', which gives another result each time (${FILE}:4)`,
    ],
    ['set: [{ name: a, value: "ref+vault://a#b" }]', `it needs a value from ref+vault:// (${FILE}:4)`],
    ['values: [ref.yaml]', 'it needs a value from ref+awsssm:// (ref.yaml:1)'],
    ['values: ["https://example.com/v.yaml?token=1"]', 'it reads example.com/v.yaml from the network'],
    ['secrets: [s.yaml]', 'it needs the secrets file s.yaml, which is not there'],
    ['postRenderer: ./run', "its 'postRenderer' is a program"],
    ['valeus: []', `the field 'valeus' is not known (${FILE}:4); did you mean 'values'?`],
  ])('skips only the release with %s', (line, reason) => {
    const files = { 'ref.yaml': 'a: ref+awsssm://x', 'comment.yaml': '# ref+vault://x' };
    expect(summary(workspace(web(line) + release('other', 'values: [comment.yaml]'), files))).toEqual([
      'default/other',
      `default/web skipped: ${reason}`,
    ]);
  });

  it('skips the whole file where a program would decide a branch', () => {
    expect(summary(workspace(`${web()}{{ if exec "id" (list) }}\n${release('other')}{{ end }}`))).toEqual([
      `default/helmfile skipped: ${exec}`,
    ]);
  });

  it.each([
    ['{{ (exec "id" (list) | fromYaml).a }}', 'skipped'],
    ['{{ exec "id" (list) | nindent 0 }}\ntemplates: {}', 'skipped'],
    ['# {{ exec "id" (list) }}\n\n\n\ntemplates: a: b', 'not valid YAML'],
    ['# {{ exec "id" (list) }}{{ .Nope }}', 'Nope'],
  ])('tells a mistake from what a program would have given, in %j', (text, outcome) => {
    expect(summary(workspace(web() + text))).toEqual([expect.stringContaining(outcome)]);
  });

  it('fails each declared environment if the helmfile cannot be read at all', () => {
    expect(firstLines(workspace('a: 1\na: 2', {}, 'environments: { prod: {} }'))).toEqual([
      `prod/helmfile: the key 'a' is written twice  ${FILE}:2`,
    ]);
  });

  it('skips only the releases that read values which HCL may give', () => {
    const helmfile = `values: [v.hcl]\n---\n${web('values: [{ a: {{ .Values | get "a" 1 }} }]')}${release('other')}`;
    expect(summary(workspace(helmfile, { 'v.hcl': '' }))).toEqual([
      'default/other',
      'default/web skipped: it needs values from v.hcl, and HCL is not read',
    ]);
  });

  it('says once that hooks are not run', () => {
    const hooks = 'hooks: [{ events: [presync], command: id }]';
    const { releases, warnings } = catalogIn(workspace(web(hooks) + release('other', hooks)));
    expect(releases).toHaveLength(2);
    expect(warnings).toMatchObject([{ code: 'hook-not-run', location: { file: FILE, line: 4 } }]);
  });

  it.each([
    [
      'values: [{ a: {{ requiredEnv "HF_TOKEN" }} }]',
      'the environment variable HF_TOKEN is required',
      `${FILE}:4`,
    ],
    ['values: [absent.yaml]', 'there is no values file absent.yaml', `${FILE}:4`],
    ['values: [key.gotmpl]', "has no key 'nope'", 'key.gotmpl:2'],
    ['values: [yaml.gotmpl]', 'is not valid YAML', 'yaml.gotmpl:3'],
    ['inherit: [{ template: t }]', 'templates inherit in a cycle: t -> t', `${FILE}:7`],
  ])('fails only the release with %s', (line, message, place) => {
    const files = {
      'key.gotmpl': 'a: 1\nb: {{ .Values.nope }}',
      'yaml.gotmpl': '{{ $a := 1 -}}\na: 1\nb: c: {{ $a }}',
    };
    const helmfile = `${web(line)}${release('other')}templates: { t: { inherit: [{ template: t }] } }`;
    const [broken, other] = catalogIn(workspace(helmfile, files)).releases;
    expect(formatDiagnostic(broken.fault)).toContain(message);
    expect(formatDiagnostic(broken.fault)).toContain(place);
    expect(other.fault).toBeUndefined();
  });

  it('fails only the environment whose values are broken', () => {
    const helmfile = `environments: { dev: {}, prod: { values: [p.yaml] } }\n---\n${web()}`;
    expect(firstLines(workspace(helmfile, { 'p.yaml': 'a: 1\na: 2' }))).toEqual([
      'dev/web',
      "prod/helmfile: the key 'a' is written twice  p.yaml:2",
    ]);
  });

  it('refuses an empty helmfile, which would otherwise remove all output', () => {
    expect(firstLines(workspace('# nothing\n'))).toEqual([
      `default/helmfile: the helmfile is empty  ${FILE}:1`,
    ]);
  });

  it('reports a cycle of helmfiles, and keeps their releases', () => {
    expect(
      firstLines(workspace(`helmfiles: [b.yaml]\n${web()}`, { 'b.yaml': `helmfiles:\n- ${FILE}` })),
    ).toEqual([
      `default/b-helmfiles-0: helmfiles list each other in a cycle: ${FILE} -> b.yaml -> ${FILE}  b.yaml:2`,
      'default/web',
    ]);
  });

  it('reports a missing variable that reaches no release', () => {
    expect(firstLines(workspace(`# {{ requiredEnv "HF_TOKEN" }}\n${web()}`))).toEqual([
      'default/web',
      `default/helmfile: the environment variable HF_TOKEN is required, but is not set  ${FILE}:1`,
    ]);
  });
});

describe('inputs', () => {
  it('names every file that was read or looked for', () => {
    const helmfile = `bases: [base.yaml]\n${web('missingFileHandler: Warn', 'values: [v/v.gotmpl, "absent/[ab]?.yaml"]')}`;
    const files = {
      'base.yaml': '',
      'v/v.gotmpl': 'a: {{ readFile "x.txt" }}{{ isFile "y.txt" }}',
      'v/x.txt': 'x',
    };
    const matches = globMatcher(releaseIn(workspace(helmfile, files)).lineage.globs);
    const read = [FILE, 'base.yaml', 'v/v.gotmpl', 'v/x.txt', 'v/y.txt', 'v/_new.tpl', 'absent/a1.yaml'];
    expect([...read, 'v/other.txt'].filter((file) => matches(file))).toEqual(read);
  });

  it('lets a variable change only the releases that it reaches', () => {
    const files = workspace(
      web('values: [{ a: {{ env "HF_TOKEN" }} }]') + release('other', 'values: [{ b: 1 }]'),
    );
    const [first, second] = ['first-value', 'second-value'].map((value) => {
      process.env.HF_TOKEN = value;
      return catalogIn(files).releases;
    });
    expect(first.map(({ maskedTexts }) => maskedTexts)).toEqual([['first-value'], undefined]);
    expect(first.map((each, index) => declarationOf(each) === declarationOf(second[index]))).toEqual([
      false,
      true,
    ]);
  });

  it("keeps a variable's value out of names, globs, reasons and errors", () => {
    process.env.HF_TOKEN = 'Hunter22';
    const token = '{{ env "HF_TOKEN" }}';
    const files = workspace(
      `releases:\n${release(`a-${token}`, `values: [${token}.yaml]`)}${release('b', `secrets: [${token}.yaml]`)}`,
    );
    const { releases, skipped, variables } = catalogIn(files);
    expect(releases[0].name).toBe('a-HF_TOKEN');
    expect(JSON.stringify([summary(files), releases[0].lineage, skipped])).not.toMatch(/hunter22/i);
    expect(variables).toContain('HF_TOKEN');
  });
});
