// Generates workspaces, and changes to them, for the test that inputs are complete.
import { chart, configMap } from '@nx-manifests/workspace/testing';
import fc from 'fast-check';
import { posix } from 'node:path';
import { stringify } from 'yaml';

/** Every file that a generated workspace may have, with the contents that it may take. */
export type Universe = Map<string, readonly string[]>;

export interface Generated {
  readonly universe: Universe;
  readonly files: Record<string, string>;
  readonly links: Record<string, string>;
}

const ENVIRONMENTS = ['dev', 'prod', 'prod-eu'];
const BROKEN = 'a: [\n';

const shapes = fc.record({
  declaresEnvironments: fc.boolean(),
  linksWorkspaceCharts: fc.boolean(),
  hasOwnPatterns: fc.boolean(),
  web: fc.constantFrom('apps/web', 'apps/my (web) [é]', 'charts/web', '.'),
  platform: fc.constantFrom('libs', 'libs/a+b {c,d}', 'inside the app'),
  billing: fc.constantFrom('apps', 'libs/service/apps'),
  reachesBaseByLink: fc.boolean(),
  readsAllFiles: fc.boolean(),
  extension: fc.constantFrom('yaml', 'yaml', 'yml'),
});
type Shape = typeof shapes extends fc.Arbitrary<infer T> ? T : never;

/** Each file shows in the output of any render that reads it, so that a change to it can be seen. */
function universeOf(shape: Shape): Pick<Generated, 'universe' | 'links'> & { required: Set<string> } {
  const universe: Universe = new Map();
  const required = new Set<string>();
  const may = (path: string, ...contents: string[]): void =>
    void universe.set(posix.normalize(path), contents);
  const must = (path: string, ...contents: string[]): void => {
    may(path, ...contents);
    required.add(posix.normalize(path));
  };
  const marker = (): string => `k${universe.size}`;
  const mayHoldValues = (path: string): void => may(path, `${marker()}: a\n`, `${marker()}: b\n`, BROKEN);
  const mayHoldText = (path: string): void => may(path, 'a', 'b');

  function addLayers(directory: string): void {
    const id = marker();
    for (const level of ['', ...ENVIRONMENTS]) {
      const at = (name: string): string => `${directory}/layers/${level}/${name}`;
      const [one, two] = ['a', 'b'].map((value) => `data: { ${marker()}: ${value} }\n`) as [string, string];
      const document = `apiVersion: v1\nkind: ConfigMap\nmetadata: { name: ${id}, labels: { team: "\${{ tags.team }}" } }\n`;
      const patch = '$patch: { kind: ConfigMap }\n';
      may(at('doc.yaml'), `$from: [used]\n${document}${one}`, `$from: [spare]\n${document}${two}`, document);
      may(at(`patch.${shape.extension}`), patch + one, patch + two, BROKEN);
      may(at('lib/used.yaml'), one, `$from: [deep]\n${two}`, BROKEN);
      may(at('lib/deep.edn'), `{:data {:${marker()} "a"}}`, `{:data {:${marker()} "b"}}`);
      may(at('lib/spare.yaml'), one, two);
      may(at('meta/tags.yaml'), `team: ${marker()}a\n`, `team: ${marker()}b\n`);
    }
  }

  function addContents(directory: string): void {
    const { extension } = shape;
    const name = marker();
    const shown = [
      'values: {{ toJson .Values | quote }}',
      `files: "{{ range $path, $_ := .Files.Glob "${shape.readsAllFiles ? '**' : '.hidden/*'}" }}{{ $path }}={{ $.Files.Get $path | sha1sum }} {{ end }}"`,
      'context: {{ list .Chart.Version .Release.Namespace .Capabilities.KubeVersion.Version | toJson | quote }}',
    ];
    must(`${directory}/templates/${name}.yaml`, configMap(name, shown.join('\n')), configMap(name, shown[0]));
    may(
      `${directory}/templates/named.yaml`,
      configMap(`${name}-named`, 'text: {{ .Files.Get "files/a.txt" | quote }}'),
    );
    may(`${directory}/.helmignore`, 'files/a.txt\n', '*.txt\n', 'conf/\nenv/\nvalues*\n.helmignore\n');
    may(`${directory}/values.schema.json`, '{}', '{ "required": ["absent"] }');
    for (const file of ['files/a.txt', '.hidden/b.txt', 'layers-old/c.txt', 'README.md'])
      mayHoldText(`${directory}/${file}`);
    mayHoldValues(`${directory}/values.${extension}`);
    for (const env of ENVIRONMENTS) {
      const stems = [
        `values-${env}`,
        `values.${env}`,
        `env/${env}/values`,
        `env/${env}/secrets`,
        `conf/${env}`,
      ];
      for (const stem of stems) mayHoldValues(`${directory}/${stem}.${extension}`);
      mayHoldText(`${directory}/env/${env}/notes.txt`);
    }
    addLayers(directory);
  }

  function addChart(
    directory: string,
    name: string,
    dependencies: Record<string, unknown>[],
    isLibrary = false,
  ): void {
    const fields = { dependencies, ...(isLibrary && { type: 'library' as const }) };
    const annotations = { 'nx-manifests/inherit': 'true' };
    must(
      `${directory}/Chart.yaml`,
      chart(name, { ...fields, annotations }),
      chart(name, { ...fields, version: '1.1.0' }),
      chart(name, { ...fields, version: '2.0.0' }),
      chart('renamed', fields),
      BROKEN,
    );
    addContents(directory);
  }

  const { web } = shape;
  const base = shape.reachesBaseByLink ? 'vendor/base' : 'libs/base';
  const platform = posix.join(shape.platform === 'inside the app' ? web : shape.platform, 'platform');
  const needs = (from: string, to: string): Record<string, unknown> => ({
    name: posix.basename(to),
    version: '*',
    repository: `file://${posix.relative(`/${from}`, `/${to}`)}`,
  });
  const remote = { name: 'cache', version: '1.x', repository: 'oci://registry.invalid/charts' };
  const vendored = posix.join(web, 'charts/cache');
  addChart('libs/base', 'base', [], true);
  addChart(platform, 'platform', [needs(platform, base)]);
  addChart('libs/service', 'service', [needs('libs/service', platform)]);
  addChart('libs/cache', 'cache', []);
  addChart(web, 'web', [needs(web, platform), remote]);
  addChart(vendored, 'cache', [needs(vendored, base)]);
  for (const app of ['billing', 'orders']) {
    const directory = `${shape.billing}/${app}`;
    const setting = `chart: ${posix.relative(`/${directory}`, '/libs/service')}\n`;
    must(`${directory}/nx-manifests.yaml`, setting, `${setting}namespace: own\n`, BROKEN);
    addContents(directory);
  }
  for (const file of ['lib/used.yaml', 'lib/spare.yaml', 'meta/tags.yaml']) {
    required.add(`libs/base/layers/${file}`).add(`libs/cache/layers/${file}`);
  }

  const settingsWith = (kubeVersion: string, linkWorkspaceCharts: boolean): string =>
    stringify({
      linkWorkspaceCharts,
      environments: shape.declaresEnvironments
        ? { dev: {}, prod: { kubeVersion }, 'prod-eu': { extends: 'prod' } }
        : undefined,
      values: shape.hasOwnPatterns
        ? ['{workspaceRoot}/shared/{app}-{env}.yaml', 'conf/{env}.yaml', '../common.yaml']
        : undefined,
    });
  must(
    'nx-manifests.yaml',
    settingsWith('1.30.0', shape.linksWorkspaceCharts),
    settingsWith('1.31.0', !shape.linksWorkspaceCharts),
  );
  for (const env of ENVIRONMENTS) {
    for (const stem of [`env/${env}/values`, `shared/web-${env}`])
      mayHoldValues(`${stem}.${shape.extension}`);
  }
  mayHoldValues('apps/common.yaml');

  for (const file of ['shared/one.txt', 'shared/folder/two.txt']) mayHoldText(file);
  mayHoldValues('shared/values.yaml');
  const link = (path: string, target: string): [string, string] => [
    posix.normalize(path),
    posix.relative(posix.dirname(`/${path}`), `/${target}`),
  ];
  const links = Object.fromEntries([
    link('vendor/base', 'libs/base'),
    link(`${platform}/linked.txt`, 'shared/one.txt'),
    link('libs/service/linked', 'shared/folder'),
    link(`${shape.billing}/orders/values.prod.${shape.extension}`, 'shared/values.yaml'),
  ]);
  for (const path of Object.keys(links)) universe.delete(path);
  for (const target of ['shared/one.txt', 'shared/folder/two.txt', 'shared/values.yaml'])
    required.add(target);
  return { universe, links, required };
}

/** Workspaces that render. Some have few of their optional files, some have many. */
export const workspaces: fc.Arbitrary<Generated> = fc
  .tuple(shapes, fc.constantFrom(5, 20, 50))
  .chain(([shape, percentPresent]) => {
    const { universe, links, required } = universeOf(shape);
    const dice = fc.array(fc.nat(99), { minLength: universe.size, maxLength: universe.size });
    return fc.noBias(dice).map((throws) => {
      const present = [...universe].filter(
        ([path], index) => required.has(path) || throws[index]! < percentPresent,
      );
      const files = Object.fromEntries(present.map(([path, contents]) => [path, contents[0]!]));
      return { universe, files, links };
    });
  });

/** Fields of a kustomization, each with the files that it reaches. `@` stands for the name of its folder. */
const KUSTOMIZE_FEATURES: readonly [Record<string, unknown>, Record<string, string>][] = [
  [{ patches: [{ path: 'p.yaml' }] }, { 'p.yaml': configMap('@', 'patch: "yes"') }],
  [{ patchesStrategicMerge: ['smp.yaml'] }, { 'smp.yaml': configMap('@', 'merged: "yes"') }],
  [
    { patchesJson6902: [{ path: 'j.json', target: { version: 'v1', kind: 'ConfigMap', name: '@' } }] },
    { 'j.json': '[{ "op": "add", "path": "/data/json", "value": "x" }]' },
  ],
  [
    { configMapGenerator: [{ name: '@-map', files: ['k=f/a.txt'], envs: ['a.env'] }] },
    { 'f/a.txt': 'a', 'a.env': 'A=b' },
  ],
  [{ secretGenerator: [{ name: '@-key', files: ['key.pem'] }] }, { 'key.pem': 'key' }],
  [{ configurations: ['c.yaml'] }, { 'c.yaml': 'namespace: [{ path: data/ns, kind: ConfigMap }]' }],
  [
    { replacements: [{ path: 'r.yaml' }] },
    { 'r.yaml': '{ source: { name: "@" }, targets: [{ select: { name: "@" }, fieldPaths: [data.own] }] }' },
  ],
  [
    { transformers: ['t'] },
    {
      't/Kustomization': 'resources: [t.yaml]',
      't/t.yaml': '{ apiVersion: builtin, kind: PatchTransformer, metadata: { name: t }, path: tp.yaml }',
      'tp.yaml': configMap('@', 'transformed: "yes"'),
    },
  ],
  [
    { components: ['part'] },
    { 'part/kustomization.yml': 'kind: Component\nresources: [a.yaml]', 'part/a.yaml': configMap('@-part') },
  ],
];

/** A kustomization in `app`, over a base that it reaches through a link. Each has the files of all features. */
export const kustomizations: fc.Arbitrary<Generated> = fc
  .tuple(fc.noBias(fc.subarray([...KUSTOMIZE_FEATURES])), fc.noBias(fc.subarray([...KUSTOMIZE_FEATURES])))
  .map(([ofApp, ofBase]) => {
    const folder = (directory: string, used: typeof ofApp, bases: string[]): [string, string][] => {
      const named = (text: string): string => text.replaceAll('@', posix.basename(directory));
      const fields = Object.assign({ resources: ['own.yaml', ...bases] }, ...used.map(([each]) => each));
      return Object.entries<string>({
        ...Object.assign({}, ...KUSTOMIZE_FEATURES.map(([, files]) => files)),
        'kustomization.yaml': JSON.stringify(fields),
        'own.yaml': configMap('@', 'own: x'),
        'README.md': '',
      }).map(([name, text]) => [`${directory}/${name}`, named(text)]);
    };
    const files = [
      ...folder('app', ofApp, ['../link']),
      ...folder('libs/base', ofBase, ['../deep']),
      ...folder('libs/deep', [], []),
    ];
    return {
      universe: new Map(files.map(([path, text]) => [path, [text]])),
      files: Object.fromEntries(files),
      links: { link: 'libs/base' },
    };
  });
