// Where Helmfile does not do what one would guess. The expected results are those of the real program.
import { Workspace } from '@nx-manifests/workspace';
import { chart, writeWorkspace } from '@nx-manifests/workspace/testing';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'yaml';
import { selectReleases } from '../src/select';
import { dataOf, render, VALUES_TEMPLATE } from '../src/testing';
import { catalogIn, summary, WEB } from './argocd-testing';

const workspace = (helmfile, files = {}) => ({
  'nx-manifests.yaml': 'releases: [{ helmfile: . }]',
  'helmfile.yaml': helmfile,
  ...WEB,
  ...files,
});
const web = (fields, files = {}, folder = 'web') =>
  workspace(`releases: [{ name: web, chart: ./${folder}, ${fields} }]`, files);
const releaseIn = (files) => catalogIn(files).releases[0];
const warningsOf = (files) => catalogIn(files).warnings.map(({ message }) => message);
const resourcesOf = (files) => Object.values(render(files).files).map((text) => parse(text));
const pod = (name, others = '') => `apiVersion: v1\nkind: Pod\nmetadata: { name: ${name}, ${others} }\n`;
const ENCRYPTED = 'a: ENC[AES256_GCM,data:c2VjcmV0,type:str]\nsops: { version: 3.9.0 }\n';

const { PATH } = process.env;
afterEach(() => {
  for (const name of ['NAMESPACE', 'EXPERIMENTAL', 'GO_YAML_V3']) delete process.env[`HELMFILE_${name}`];
  process.env.PATH = PATH;
});

describe('values', () => {
  it("shows a release's name, namespace and chart among its labels", () => {
    const files = web('labels: { a: b }, values: [v.gotmpl]', { 'v.gotmpl': '{{ toYaml .Release.Labels }}' });
    expect(dataOf(files)).toEqual({ a: 'b', chart: 'web', name: 'web', namespace: '' });
  });

  it('respells keys that mean a number or a boolean', () => {
    expect(dataOf(web('values: [{ m: { 1.10: a, 010: b, True: c, "011": d } }]'))).toEqual({
      m: { 1.1: 'a', 8: 'b', true: 'c', '011': 'd' },
    });
  });

  it('reads a file that mentions ref+ as YAML 1.2', () => {
    expect(dataOf(web('values: [v.yaml]', { 'v.yaml': '# no ref+ here\na: yes' }))).toEqual({ a: 'yes' });
  });

  it('gives nil for a folder without files', () => {
    const files = { 'v.gotmpl': 'a: {{ readDir "d" | toJson | quote }}', 'd/e/f': '' };
    expect(dataOf(web('values: [v.gotmpl]', files))).toEqual({ a: 'null' });
  });

  it('names an optional path that was written for Helmfile 0.x', () => {
    const files = web("missingFileHandler: Warn, values: ['{{`{{ .Release.Name }}`}}.yaml']", {
      'web.yaml': 'a: 1',
    });
    expect(warningsOf(files)).toEqual(["this path still holds '{{', so it names no file"]);
  });

  it.each([
    ['.Values.a', ['changed-shared-values']],
    ['(deepCopy .Values.a)', []],
  ])('tells whether a merge into %s could reach another release', (target, codes) => {
    const helmfile =
      'values: [{ a: { day: 2020-01-02 } }]\nreleases: [{ name: a, chart: ./web, values: [v.gotmpl] }, { name: b, chart: ./web }]';
    const files = workspace(helmfile, { 'v.gotmpl': `{{ merge ${target} (dict "b" 1) | toYaml }}` });
    expect(catalogIn(files).warnings.map(({ code }) => code)).toEqual(codes);
  });

  it('takes an empty installedTemplate for false', () => {
    expect(summary(web("installedTemplate: '{{ if false }}true{{ end }}'"))).toEqual([]);
  });

  it('knows an environment whose releases are all skipped', () => {
    const root = writeWorkspace(web('postRenderer: ./run'));
    expect(selectReleases(new Workspace(root), { environments: ['default'] })).toEqual([]);
  });

  it('names an empty item of a list of files', () => {
    expect(summary(web('values: [null]'))[0]).toContain("'values[0]' is empty");
  });
});

describe('YAML', () => {
  const withValues = (text, files = {}) =>
    workspace(`${text}\n---\nreleases: [{ name: web, chart: ./web, values: [v.gotmpl] }]`, {
      'v.gotmpl': '{{ toJson .Values }}',
      ...files,
    });

  it.each([
    ['- a: [\n1,\n2\n]', [1, 2]],
    ['- a: "x\ny"#comment', 'x y'],
    ['- b: 1\r  a: 2', 2],
    // The line break before `---` is not a part of the text.
    ['- a: |\n    x', 'x'],
  ])('reads %j as Go does', (text, expected) => {
    expect(dataOf(withValues(`values:\n${text}`)).a).toEqual(expected);
  });

  it.each([' a: 1\nb: 2', 'a: 1\n---\nb: 2'])('names the environment values that it drops of %j', (text) => {
    const files = withValues('values: [e.yaml]', { 'e.yaml': text });
    expect(dataOf(files)).toEqual({ a: 1 });
    expect(warningsOf(files)).toEqual([expect.stringContaining('Helmfile ignores these values')]);
  });

  it('refuses aliases that stand for too many values', () => {
    const levels = Array.from({ length: 30 }, (_, index) => `- &a${index + 1} [*a${index}, *a${index}]`);
    expect(summary(withValues(['values:', '- &a0 [x]', ...levels].join('\n')))[0]).toContain(
      'too many values',
    );
  });

  it('names a no-break space', () => {
    expect(summary(withValues('values:\n- a:\u00a01\n  b: 2'))[0]).toContain('no-break space');
  });
});

describe('secrets', () => {
  function withSops(script) {
    process.env.PATH = writeWorkspace({});
    writeFileSync(join(process.env.PATH, 'sops'), `#!/bin/sh\n${script}\n`, { mode: 0o755 });
  }

  it('does not decrypt a file under values', () => {
    expect(summary(web('values: [s.yaml]', { 's.yaml': ENCRYPTED }))).toEqual([
      "default/web skipped: s.yaml is encrypted, but is not listed under 'secrets'",
    ]);
  });

  it('fails where an encrypted value is an address that Helmfile would fetch', () => {
    withSops("echo 'a: [ref+vault://db#password]'");
    expect(() => dataOf(web('secrets: [s.yaml]', { 's.yaml': ENCRYPTED }))).toThrow(
      'an encrypted value is a ref+… address',
    );
  });

  it('decrypts secrets inside the helmfile, and masks only those', () => {
    withSops("echo 'a: hunter2'");
    const files = web(`secrets: [${JSON.stringify(parse(ENCRYPTED))}]`);
    expect(dataOf(files)).toEqual({ a: 'hunter2' });
    expect(releaseIn(files)).toMatchObject({ whyUncached: expect.any(String), maskedTexts: ['hunter2'] });
  });

  it('decrypts a template that was encrypted as a whole', () => {
    withSops(`case "$*" in *.binary) echo 'a: {{ .Release.Name }}';; esac`);
    const { a: data, sops } = parse(ENCRYPTED);
    expect(
      dataOf(web('secrets: [s.gotmpl]', { 's.gotmpl': JSON.stringify({ data, sops }, null, 2) })),
    ).toEqual({ a: 'web' });
  });

  it("does not run an environment's secrets as a template", () => {
    withSops(`echo 'a: "{{ 1 }}"'`);
    const helmfile =
      'environments: { default: { secrets: [s.gotmpl] } }\n---\nreleases: [{ name: web, chart: ./web, values: [v.gotmpl] }]';
    const files = workspace(helmfile, { 's.gotmpl': ENCRYPTED, 'v.gotmpl': '{{ toYaml .Values }}' });
    expect(dataOf(files)).toEqual({ a: '{{ 1 }}' });
    expect(releaseIn(files).maskedTexts).toEqual(['{{ 1 }}']);
  });
});

describe('inherit', () => {
  const heirs = (template, ...releases) =>
    workspace(
      `templates:\n  base: { chart: ./web, ${template} }\n  t: { inherit: [{ template: base }] }\nreleases:\n` +
        releases.map((fields) => `- { inherit: { template: t }, ${fields} }\n`).join(''),
    );

  it('installs every release below one that overrides a false, and says so', () => {
    const files = heirs('installed: false', 'name: a', 'name: b, installed: true', 'name: c');
    expect(summary(files)).toEqual(['default/b', 'default/c']);
    expect(warningsOf(files)).toEqual([expect.stringContaining('no effect on the releases below line 6')]);
  });

  it.each(['false', 'no'])('does not let %s override a true, and says so', (word) => {
    const files = heirs('installed: true', `name: a, installed: ${word}`);
    expect(summary(files)).toEqual(['default/a']);
    expect(warningsOf(files)).toEqual([expect.stringContaining('does not override an inherited true')]);
  });
});

describe('a chart that Helmfile renders beforehand', () => {
  it('gets forceNamespace wherever a resource names none', () => {
    const files = { 'web/templates/values.yaml': `${pod('a')}---\n${pod('b', 'namespace: own')}` };
    expect(resourcesOf(web('forceNamespace: forced', files)).map(({ metadata }) => metadata)).toEqual([
      { name: 'a', namespace: 'forced' },
      { name: 'b', namespace: 'own' },
    ]);
  });

  it('gets no namespace in the items of a List', () => {
    const files = { 'web/templates/values.yaml': `kind: List\nitems: [${JSON.stringify(parse(pod('a')))}]` };
    expect(resourcesOf(web('forceNamespace: forced', files))[0].metadata).toEqual({ name: 'a' });
  });

  it('loses setString and the arguments of helmDefaults, and says so', () => {
    const files = workspace(`helmDefaults: { args: [--set c=1] }
releases: [{ name: web, chart: ./web, forceNamespace: x, set: [{ name: a, value: 1 }], setString: [{ name: b, value: 1 }] }]`);
    expect(dataOf(files)).toEqual({ a: 1 });
    expect(warningsOf(files).map((message) => message.split(' ')[0])).toEqual(["'--set'", "'setString'"]);
  });

  it('gets its own defaults as a values file', () => {
    const files = { 'web/values.yaml': 'list: [a, b]\ngone: null' };
    expect(dataOf(web('forceNamespace: x, set: [{ name: "list[1]", value: z }]', files))).toEqual({
      list: ['a', 'z'],
    });
  });

  it('gets only the first JSON patch of a file, and the files that patches name', () => {
    const files = web(
      'jsonPatches: [j.yaml], transformers: [{ apiVersion: builtin, kind: PatchTransformer, path: t.yaml }]',
      { 'j.yaml': 'path: one.yaml\n---\npath: two.yaml', 'web/one.yaml': 'one', 'web/t.yaml': 'text' },
    );
    expect(releaseIn(files).postRenderers).toEqual([
      {
        patches: [{ target: {}, patch: 'one' }],
        transformers: ['apiVersion: builtin\nkind: PatchTransformer\npatch: text\n'],
      },
    ]);
    expect(catalogIn(files).warnings).toMatchObject([{ location: { file: 'j.yaml', line: 3 } }]);
  });

  it('goes through Kustomize even for an empty patch', () => {
    expect(releaseIn(web('strategicMergePatches: [p.yaml]', { 'p.yaml': '' })).postRenderers).toEqual([{}]);
  });

  it('keeps its tests until merge patches have found them', () => {
    expect(releaseIn(web('strategicMergePatches: [{ kind: Pod }]'))).toMatchObject({
      sources: [{ inclusions: { includeTests: true } }],
      inclusions: { includeTests: false },
    });
  });
});

describe('a folder that is no chart', () => {
  it('gets the namespace, and loses the files that Helm passes over', () => {
    const files = {
      'raw/a.yaml': pod('a'),
      'raw/.b.yaml': pod('b'),
      'raw/_d/_c.yaml': pod('c'),
      'raw/_d/d.yaml': pod('d'),
    };
    expect(resourcesOf(web('namespace: shop', files, 'raw')).map(({ metadata }) => metadata)).toEqual(
      expect.arrayContaining(['a', 'd'].map((name) => ({ name, namespace: 'shop' }))),
    );
    expect(resourcesOf(web('', files, 'raw'))).toHaveLength(2);
  });

  it('gives its values to its dependencies', () => {
    const files = {
      'raw/a.yaml': pod('a'),
      'db/Chart.yaml': chart('db'),
      'db/templates/v.yaml': VALUES_TEMPLATE,
    };
    expect(
      resourcesOf(web('dependencies: [{ chart: ./db }], values: [{ db: { x: 1 } }]', files, 'raw')),
    ).toMatchObject([{ kind: 'Pod' }, { data: { x: 1 } }]);
  });

  it("keeps the spelling of a kustomization's values in a file", () => {
    const files = { 'k/kustomization.yaml': '', 'v.yaml': 'images: [{ name: a, newTag: 1.10 }]' };
    expect(releaseIn(web('values: [v.yaml]', files, 'k')).sources[0].edits).toEqual({
      images: [{ name: 'a', newTag: '1.10' }],
    });
  });

  it('skips a kustomization that Helmfile would take for manifests', () => {
    expect(summary(web('', { 'k/kustomization.yml': '' }, 'k'))[0]).toContain(
      'skipped: Helmfile would not build',
    );
  });

  it('makes a kustomization the base of another, and names the values that it cannot take', () => {
    const files = web('values: [{ nameSuffix: -s, replicas: 2 }]', { 'k/kustomization.yaml': '' }, 'k');
    expect(releaseIn(files).sources).toMatchObject([
      { isBase: true, liftsLoadRestriction: true, edits: { nameSuffix: '-s' } },
    ]);
    expect(warningsOf(files)).toEqual([expect.stringContaining('the others have no effect')]);
  });
});

describe('charts', () => {
  const digest = `sha256:${'0'.repeat(64)}`;

  it.each([
    `chart: "oci://example.com/db:1.0.0@${digest}"`,
    `chart: "oci://example.com/db", version: "1.0.0@${digest}"`,
  ])('takes the digest from { %s }', (fields) => {
    expect(releaseIn(workspace(`releases: [{ name: web, ${fields} }]`)).sources[0].remote).toEqual({
      repository: 'oci://example.com',
      name: 'db',
      version: digest,
    });
  });

  it('uses a repository that an earlier helmfile added, and depends on that file', () => {
    const release = releaseIn(
      workspace('helmfiles: [a.yaml, b.yaml]', {
        'a.yaml': 'repositories: [{ name: r, url: "https://charts.example.com" }]',
        'b.yaml': 'releases: [{ name: web, chart: r/db }]',
      }),
    );
    expect(release.sources[0].remote.repository).toBe('https://charts.example.com');
    expect(release.lineage.globs).toContain('a.yaml');
  });
});

describe("Helmfile's own settings", () => {
  it('follows HELMFILE_NAMESPACE', () => {
    process.env.HELMFILE_NAMESPACE = 'given';
    expect(releaseIn(web('namespace: own')).namespace).toBe('given');
  });

  it('hands selectors down only on request, under HELMFILE_EXPERIMENTAL', () => {
    const files = workspace('helmfiles: [{ path: a.yaml, selectors: [name=other] }]', {
      'a.yaml': 'helmfiles: [b.yaml]',
      'b.yaml': 'releases: [{ name: web, chart: ./web }]',
    });
    expect(summary(files)).toEqual([]);
    process.env.HELMFILE_EXPERIMENTAL = 'true';
    expect(summary(files)).toEqual(['default/web']);
  });

  it('skips everything under the older YAML reader', () => {
    process.env.HELMFILE_GO_YAML_V3 = 'false';
    expect(summary(web(''))).toEqual([expect.stringContaining('skipped: HELMFILE_GO_YAML_V3')]);
  });

  it('does not choose between two of the usual names', () => {
    expect(summary(web('', { 'helmfile.yaml.gotmpl': 'releases: []' }))).toEqual([
      expect.stringContaining('both helmfile.yaml and helmfile.yaml.gotmpl are there'),
    ]);
  });
});
