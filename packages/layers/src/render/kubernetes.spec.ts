import { fieldAt, type Data } from '@nx-manifests/core';
import { createHash } from 'node:crypto';
import { data, describeDiagnostic, failureOf, render, THING } from '../testing';

const object = (type: string, rest: string, metadata = 'name: web') =>
  `{apiVersion: ${type.split(' ')[0]}, kind: ${type.split(' ')[1]}, metadata: {${metadata}}, ${rest}}`;
const inPod = (pod: string) => `spec: {template: {spec: {${pod}}}}`;
const deployment = (pod: string, name = 'web') => object('apps/v1 Deployment', inPod(pod), `name: ${name}`);
const WEB = 'containers: [{name: web, image: a}]';

function patched(resources: string[], body: string, values?: string) {
  const result = render({ 'app/p.yaml': `$patch: {kind: '*'}\n${body}` }, { resources, values });
  return {
    at: (path: string, index = 0) => fieldAt(result.resources[index].data, ...path.split('.')),
    codes: result.warnings.map(({ code }) => code),
    warnings: result.warnings.map(describeDiagnostic),
  };
}

describe('a key with nothing after it', () => {
  test('says what it deleted', () => {
    const { at, warnings } = patched(
      [deployment(WEB)],
      'spec:\n  template:\n    spec:\n      # hostPID: true\n',
    );
    expect(at('spec.template.spec')).toBeUndefined();
    expect(warnings).toEqual([
      "app/p.yaml:4:5: 'spec' has nothing after it, so it deletes the map at spec.template.spec, with containers\n" +
        'remove the key, or write null if that is meant',
    ]);
  });

  test.each([
    ['containers: ', ['empty-key']],
    ['containers', ['empty-key']],
    ['containers: {web: }', ['empty-key']],
    ['containers: null', []],
    ['containers: {web: ~}', []],
    ['containers: {web: {image: }}', []],
    ['volumes: ', []],
  ])('{%s} gives %j', (pod, codes) => {
    expect(patched([deployment(WEB)], inPod(pod)).codes).toEqual(codes);
  });
});

describe('named lists of any kind', () => {
  const rules = object(
    'monitoring.coreos.com/v1 PrometheusRule',
    'spec: {groups: [{name: a, interval: 1m}, {name: b}]}',
  );
  const claims = object(
    'apps/v1 StatefulSet',
    'spec: {volumeClaimTemplates: [{metadata: {name: d}, spec: {a: b}}]}',
  );
  const subjects = object('example.com/v1 Binding', 'spec: {subjects: [{kind: User, name: a}]}');

  test.each([
    [
      object('argoproj.io/v1alpha1 Rollout', inPod(WEB)),
      inPod(
        "containers: {web: {image: x, env: {A: 1}}}, volumes: {v: {emptyDir: {}}}, initContainers: {'*': {}}",
      ),
      "{template: {spec: {containers: [{name: web, image: x, env: [{name: A, value: '1'}]}], volumes: [{name: v, emptyDir: {}}]}}}",
      [],
    ],
    [
      rules,
      'spec: {groups: {a: {interval: 5m}, b: null, c: {}}}',
      '{groups: [{name: a, interval: 5m}, {name: c}]}',
      [],
    ],
    [
      rules,
      'spec: {groups: [{name: b}]}',
      '{groups: [{name: a, interval: 1m}, {name: b}, {name: b}]}',
      ['repeated-name'],
    ],
    [rules, 'spec: {groups: !replace {a: {}}}', '{groups: {a: {}}}', []],
    [rules, 'spec: {groups: {a: 1}}', '{groups: {a: 1}}', ['type-override']],
    [
      claims,
      'spec: {volumeClaimTemplates: {d: {spec: {c: d}}, e: {spec: {}}}}',
      '{volumeClaimTemplates: [{metadata: {name: d}, spec: {a: b, c: d}}, {metadata: {name: e}, spec: {}}]}',
      [],
    ],
    [
      claims,
      'spec: {volumeClaimTemplates: [{metadata: {name: d}}]}',
      '{volumeClaimTemplates: [{metadata: {name: d}, spec: {a: b}}, {metadata: {name: d}}]}',
      ['repeated-name'],
    ],
    [
      subjects,
      'spec: {subjects: [{kind: Group, name: a}]}',
      '{subjects: [{kind: User, name: a}, {kind: Group, name: a}]}',
      [],
    ],
  ])('case %#', (resource, body, spec, expected) => {
    const { at, codes } = patched([resource], body);
    expect([at('spec'), codes]).toEqual([data(spec), expected]);
  });
});

describe('a volume that is mounted twice', () => {
  const mounts = (list: string) => `containers: [{name: web, image: a, volumeMounts: [${list}]}]`;
  const twice = deployment(mounts('{name: conf, mountPath: /a}, {name: conf, mountPath: /b}'));
  const patch = (entry: string) => patched([twice], inPod(`containers: {web: {volumeMounts: {${entry}}}}`));

  test('cannot get one new path', () => {
    expect(failureOf(() => patch('conf: {mountPath: /c}'))).toMatch(
      /^app\/p.yaml:2:\d+: 'conf' matches 2 mounts, at \/a and \/b.*\nto pick one, use its path as the key: \/a: /,
    );
  });

  test.each([
    ['/a: {mountPath: /c}', '{name: conf, mountPath: /c}, {name: conf, mountPath: /b}'],
    ['/a: !replace {mountPath: /c}', '{name: conf, mountPath: /c}, {name: conf, mountPath: /b}'],
    ['/a: null', '{name: conf, mountPath: /b}'],
    [
      'conf: {mountPath: /b, subPath: s}',
      '{name: conf, mountPath: /a}, {name: conf, mountPath: /b, subPath: s}',
    ],
    [
      'conf: {subPath: s}',
      '{name: conf, mountPath: /a, subPath: s}, {name: conf, mountPath: /b, subPath: s}',
    ],
  ])('%s', (entry, expected) => {
    const { at, codes } = patch(entry);
    expect([at('spec.template.spec'), codes]).toEqual([data(`{${mounts(expected)}}`), []]);
  });
});

test.each([
  [
    'volumes: [{name: v, emptyDir: {}}]',
    'volumes: {v: {persistentVolumeClaim: {claimName: c}}}',
    'volumes: [{name: v, persistentVolumeClaim: {claimName: c}}]',
  ],
  [
    'volumes: [{name: v, secret: {secretName: s}}]',
    'volumes: {v: {secret: {optional: true}}}',
    'volumes: [{name: v, secret: {secretName: s, optional: true}}]',
  ],
  [
    'containers: [{name: w, livenessProbe: {httpGet: {port: 1}, periodSeconds: 2}}]',
    'containers: {w: {livenessProbe: {tcpSocket: {port: 1}}}}',
    'containers: [{name: w, livenessProbe: {periodSeconds: 2, tcpSocket: {port: 1}}}]',
  ],
  [
    'securityContext: {seccompProfile: {type: Localhost, localhostProfile: p}}',
    'securityContext: {seccompProfile: {type: RuntimeDefault}}',
    'securityContext: {seccompProfile: {type: RuntimeDefault}}',
  ],
  [
    'containers: [{name: a, image: a}, {name: b, image: b}]',
    "containers: {b: {tty: false}, '*': {tty: true}, c: {image: c}}, initContainers: {'*': {tty: true}}",
    'containers: [{name: a, image: a, tty: true}, {name: b, image: b, tty: false}, {name: c, image: c}]',
  ],
  [WEB, "containers: {'*': null, c: {image: c}}", 'containers: [{name: c, image: c}]'],
  [WEB, "containers: {'*': !replace {image: c}}", 'containers: [{name: web, image: c}]'],
  [
    WEB,
    'containers: {web: {args: [--port, 80], volumeMounts: {data: {mountPath: /d, readOnly: true}}}}, nodeSelector: {gpu: true}',
    "containers: [{name: web, image: a, args: [--port, '80'], volumeMounts: [{name: data, mountPath: /d, readOnly: true}]}], nodeSelector: {gpu: 'true'}",
  ],
])('a pod with %s takes %s', (before, patch, after) => {
  const { at, codes } = patched([deployment(before)], inPod(patch));
  expect([at('spec.template.spec'), codes]).toEqual([data(`{${after}}`), []]);
});

describe('an entry that a resource lacks', () => {
  const resources = [deployment('containers: [{name: app, image: a}]', 'one'), deployment(WEB, 'two')];
  const patch = inPod('containers: {app: {tty: true}}');

  test("points to '*'", () => {
    expect(patched(resources, patch).warnings).toEqual([
      expect.stringMatching(
        /^app\/p.yaml:2:\d+: Deployment\/two has no 'app' in containers, so one is added, with no image\n.*'\*'/,
      ),
    ]);
  });

  test('may be completed by a later patch', () => {
    const later = `\n---\n$patch: {kind: Deployment}\n${inPod('containers: {app: {image: b}}')}`;
    expect(patched(resources, patch + later).codes).toEqual([]);
  });
});

describe('text', () => {
  test('is written where Kubernetes wants it, and the rest of a template is left alone', () => {
    const body =
      'metadata: {labels: {a: 1}, annotations: {b: true}}\nimmutable: true\ndata: {c: 8080, d: "${{ values.port }}"}';
    const { at, codes } = patched([object('v1 ConfigMap', 'data: {own: 1}')], body, '{port: 80}');
    const found = [
      'metadata.labels.a',
      'metadata.annotations.b',
      'data.c',
      'data.d',
      'data.own',
      'immutable',
    ].map((path) => at(path));
    expect([found, codes]).toEqual([['1', 'true', '8080', '80', 1n, true], []]);
  });

  test.each([
    [
      'metadata: {labels: {v: 1.10}}',
      /^app\/p.yaml:2:21: the value of 'v' is read as a number, which changes its text/,
    ],
    [
      'metadata: {labels: {v: "${{ tag }}"}}\n$def: {tag: 1.10}',
      /^app\/p.yaml:3:13: the number in 'tag' is printed without its last/,
    ],
    [
      'image: a:${{ tags.web }}\n$def: {tags: {web: 012}}',
      /^app\/p.yaml:3:20: .*leading zero.*\nprinted at app\/p.yaml:2:10/,
    ],
  ])('warns that %j is respelt', (body, expected) => {
    expect(patched([deployment(WEB)], body).warnings).toEqual([expect.stringMatching(expected)]);
  });

  test('keeps the keys of a named list', () => {
    const pod = (mount: string) => `spec: {containers: {w: {image: a, volumeMounts: {k: {${mount}}}}}}`;
    const { resources } = render({
      'app/a.yaml': object('v1 Pod', pod('name: v, mountPath: /a, subPath: 1')),
      'app/p.yaml': `$patch: {kind: Pod}\n${pod('mountPath: /b')}`,
    });
    expect(resources[0].data.get('spec')).toEqual(
      data("{containers: [{name: w, image: a, volumeMounts: [{name: v, mountPath: /b, subPath: '1'}]}]}"),
    );
  });
});

test.each([
  [
    '[node, b.js]',
    '[node, a.js, node, b.js]',
    [expect.stringMatching(/^app\/dev\/a.yaml:1:\d+: .*\n.*!replace/)],
  ],
  ['!replace [node, b.js]', '[node, b.js]', []],
])('the command %s', (command, expected, warned) => {
  const { resources, warnings } = render({
    'app/a.yaml': object('v1 Pod', 'spec: {containers: {w: {image: a, command: [node, a.js]}}}'),
    'app/dev/a.yaml': `spec: {containers: {w: {command: ${command}}}}`,
  });
  const [container] = fieldAt(resources[0].data, 'spec', 'containers') as Data[];
  expect([fieldAt(container, 'command'), warnings.map(describeDiagnostic)]).toEqual([data(expected), warned]);
});

describe('a checksum', () => {
  const config = object('v1 ConfigMap', 'data: {a: b}', 'name: conf');
  const other = object('v1 ConfigMap', 'data: {}', 'name: other');
  const hash = (text: string) => createHash('sha256').update(`${text}\n`).digest('hex');
  const READS = 'volumes: [{name: v, configMap: {name: conf}}]';
  const CHANGE = '$patch: {kind: ConfigMap, name: conf}\ndata: {a: c}';
  const RESTART =
    '\n---\n$patch: {kind: Deployment}\nspec: {template: {metadata: {annotations: {checksum/p: c}}}}';

  test.each([
    ['checksum/config: x', READS, CHANGE, true],
    [`checksum/config: '${hash(config)}'`, '', CHANGE, true],
    [`checksum/config: '${hash(other)}'`, READS, CHANGE, false],
    ['checksum/config: x', '', CHANGE, false],
    ['checksum/secret: x', READS, CHANGE, false],
    ['note: x', READS, CHANGE, false],
    ['checksum/config: x', READS, CHANGE + RESTART, false],
    [
      'checksum/config: x',
      READS,
      '$patch: {kind: ConfigMap, name: conf}\ndata: {a: b}\nmetadata: {labels: {a: b}}',
      false,
    ],
  ])('case %#', (annotation, pod, patch, isStale) => {
    const workload = object(
      'apps/v1 Deployment',
      `spec: {template: {metadata: {annotations: {${annotation}}}, spec: {${pod}}}}`,
    );
    const { warnings } = render({ 'app/p.yaml': patch }, { resources: [config, other, workload] });
    const warning =
      /^app\/p.yaml:2:1: the patch changes ConfigMap\/conf, but not the annotation checksum\/config of Deployment\/web/;
    expect(warnings.map(describeDiagnostic)).toEqual(isStale ? [expect.stringMatching(warning)] : []);
  });
});

describe('$patch and $delete', () => {
  const resources = [
    object('v1 Service', '', 'name: web-a, labels: {tier: front, v: "1"}'),
    object('v1 ConfigMap', '', 'name: web-b, namespace: other'),
    object('rbac.authorization.k8s.io/v1 ClusterRole', '', 'name: db'),
  ];
  const left = (text: string, file = 'app/p.yaml') =>
    render({ [file]: text }, { resources })
      .resources.map(({ data }) => fieldAt(data, 'metadata', 'name'))
      .join(' ');

  test.each([
    ["{kind: '*'}", ''],
    ["{kind: 'C*'}", 'web-a'],
    ["{kind: '*', name: 'web-*'}", 'db'],
    ["{kind: '*', labels: {tier: [front, back], v: 1}}", 'web-b db'],
    ["{kind: '*', namespace: retail}", 'web-b db'],
    ["{kind: '*', namespace: other}", 'web-a db'],
  ])('%s leaves %j', (selector, expected) => {
    expect(left(`$patch: ${selector}\n$delete: true`)).toBe(expected);
  });

  test('in EDN', () => {
    expect(left('{:$patch {:kind "*" :labels {"tier" "front"}} :$delete true}', 'app/p.edn')).toBe(
      'web-b db',
    );
  });

  test('by an expression, and before another patch of the same resource', () => {
    const deleting = "$patch: {kind: '*'}\n$delete: ${{ resource.kind == 'Service' }}";
    expect(left(`${deleting}\n---\n$patch: {kind: Service}\na: b`)).toBe('web-b db');
  });

  test.each([
    ['$delete: true', /1:10: \$delete needs a \$patch/],
    ['$patch: {kind: Service}\n$delete: true\na: b', /3:1: this has no effect/],
    ['$patch: {kind: Service}\n$delete: maybe', /2:10: \$delete takes true, false or/],
    ['$patch: {kind: Service}\n$delete: ${{ 1 }}', /\$delete must be true or false/],
    ['$patch: {kind: Service}\nspec: {$delete: true}', /only at the top.*\n.*set it to null/],
    ["$patch: {kind: '*', labels: {a: '${{ values.?a }}', tier: front}}", /labels.a has no value/],
    ["$patch: {kind: '*', labels: {tier: back}}", /matches no resource: kind \*, label tier back/],
  ])('%j is refused', (text, expected) => {
    expect(failureOf(() => left(text))).toMatch(expected);
  });
});

test.each([
  [
    'yaml',
    'spec: {a: !literal null, b: !literal "${{ x }}", c: null}',
    '{a: null, b: "${{ x }}", m: {k: 1}}',
  ],
  [
    'yaml',
    'spec: !literal {a: , m: {$if: x, l: [{k: ~}, "$${{"]}}',
    '{a: null, c: 1, m: {k: 1, $if: x, l: [{k: null}, "$${{"]}}',
  ],
  [
    'edn',
    '{:spec {:a ^:literal nil :c nil :m ^:literal {:k nil :r ref/x}}}',
    '{a: null, m: {k: null, r: ref/x}}',
  ],
])('a literal in %s: %s', (extension, text, expected) => {
  const { resources, warnings } = render({
    'app/a.yaml': `${THING}spec: {a: 1, c: 1, m: {k: 1}}`,
    [`app/dev/a.${extension}`]: text,
    'app/p.yaml': '$patch: {kind: Thing}\nspec: {m: {}}',
  });
  expect([resources[0].data.get('spec'), warnings]).toEqual([data(expected), []]);
});

test("'*' in EDN", () => {
  const patch = '{:$patch {:kind "Deployment"} :in/spec.template.spec.containers {"*" {:env {:a 1}}}}';
  const { resources } = render({ 'app/p.edn': patch }, { resources: [deployment(WEB)] });
  expect(resources[0].data).toEqual(
    data(deployment("containers: [{name: web, image: a, env: [{name: A, value: '1'}]}]")),
  );
});

test.each([
  ['values.my-key', "write values['my-key']"],
  ['values.?my-key.a', "write values[?'my-key'].a"],
  ['values.db-host', "write values['db-host']"],
  ['image-tags.web', 'the variable is named imageTags'],
  ['.Values.x', 'write values.x'],
  ['Values.my-key', "write values['my-key']"],
  ['.Release.Name | quote', 'write release.name'],
  ['$.Chart.AppVersion', 'write chart.appVersion'],
])('%s gets the right spelling', (expression, advice) => {
  const tree = { 'app/a.yaml': `${THING}$def: {imageTags: {}}\nspec: \${{ ${expression} }}` };
  expect(failureOf(() => render(tree, { values: '{my-key: 1, db: 2}' }))).toContain(advice);
});
