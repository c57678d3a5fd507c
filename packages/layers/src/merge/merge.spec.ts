import { fieldAt, type Data } from '@nx-manifests/core';
import { placesOf } from '@nx-manifests/kubernetes';
import fc from 'fast-check';
import { seededRuns } from '../../../../tools/seeded-runs';
import { data, describeDiagnostic, failureOf, render, specOf, THING } from '../testing';
import { mergeData } from './merge';

const POD = 'apiVersion: v1\nkind: Pod\nmetadata: {name: one}\n';

/** Parents `p0`, `p1`, … with these specs, the last being the document's. */
function stacked(head: string, specs: string[]) {
  const parents = specs.slice(0, -1).map((spec, index) => [`app/lib/p${index}.yaml`, `spec: ${spec}`]);
  const names = parents.map((_, index) => `p${index}`).join();
  return {
    ...Object.fromEntries(parents),
    'app/a.yaml': `spec: ${specs.at(-1)}\n$from: [${names}]\n${head}`,
  };
}

test.each([
  ['maps merge', ['{a: {b: 1, c: 2}}', '{a: {c: 3, d: 4}}'], '{a: {b: 1, c: 3, d: 4}}'],
  ['lists concatenate', ['[1, 2]', '[2, null]'], '[1, 2, 2, null]'],
  ['empty values are values', ['{a: 1, b: 1, c: 1}', '{a: false, b: 0, c: ""}'], '{a: false, b: 0, c: ""}'],
  [
    'null deletes',
    ['{a: {b: 1}, c: 1}', '{a: null, d: {e: null}, f: [{g: null}]}'],
    '{c: 1, d: {}, f: [{}]}',
  ],
  ['a deleted map starts afresh', ['{a: {b: 1}}', '{a: null}', '{a: {c: 1}}'], '{a: {c: 1}}'],
  ['!replace', ['{a: {b: 1}, c: [1]}', '{a: !replace {d: 1}, c: !replace [2]}'], '{a: {d: 1}, c: [2]}'],
  ['merging goes on after !replace', ['[1]', '!replace [2]', '[3]'], '[2, 3]'],
  ['!replace of an expression', ['[1]', '!replace "${{ [2] }}"'], '[2]'],
  ['an absent value keeps the parent', ['{a: 1}', '{a: !replace "${{ values.?a }}"}'], '{a: 1}'],
  ['__proto__ is a key', ['{__proto__: {a: 1}}', '{__proto__: {b: 1}}'], '{__proto__: {a: 1, b: 1}}'],
  [
    'other kinds have no named lists',
    ['{containers: {a: {env: {A: 1}}}}'],
    '{containers: {a: {env: {A: 1}}}}',
  ],
])('%s', (_name, specs, expected) => {
  expect(specOf(stacked(THING, specs))).toEqual(data(expected));
});

const container = (...fields: string[]) => fields.map((field) => `{containers: {c: {${field}}}}`);
const secret = '{secretKeyRef: {name: s, key: k}}';

test.each([
  [
    'in the order written',
    container('ports: {z: {a: 1}, m: {}}', 'ports: {b: {}, z: {c: 2}}'),
    'ports: [{name: z, a: 1, c: 2}, {name: m}, {name: b}]',
  ],
  [
    'over a list',
    container('ports: [{a: 0}, {name: p, a: 1}, {name: q}]', 'ports: {p: {b: 2}, q: null, r: null}'),
    'ports: [{a: 0}, {name: p, a: 1, b: 2}]',
  ],
  [
    'under a list',
    container('ports: {p: {a: 1}}', 'ports: [{name: p, b: 2}, {name: q}]'),
    'ports: [{name: p, a: 1, b: 2}, {name: q}]',
  ],
  [
    'with an entry replaced',
    container('ports: {p: {a: 1}}', 'ports: {p: !replace {b: 2}}'),
    'ports: [{name: p, b: 2}]',
  ],
  ['replaced whole', container('ports: {p: {}}', 'ports: !replace {q: {}}'), 'ports: [{name: q}]'],
  [
    'with two mounts of one volume',
    container(
      'volumeMounts: {v: {mountPath: /a}, again: {name: v, mountPath: /b}}',
      'volumeMounts: {again: {readOnly: true}}',
      'volumeMounts: [{name: v, mountPath: /c}]',
    ),
    'volumeMounts: [{name: v, mountPath: /a}, {name: v, mountPath: /b, readOnly: true}, {name: v, mountPath: /c}]',
  ],
  [
    'with scalars in env',
    container('env: {A: 1, B: true, C: "", D: {value: 2.5}}'),
    'env: [{name: A, value: "1"}, {name: B, value: "true"}, {name: C, value: ""}, {name: D, value: "2.5"}]',
  ],
  [
    'with one source for each variable',
    container(
      `env: {A: a, B: {valueFrom: ${secret}}, C: {valueFrom: {fieldRef: {fieldPath: f}}}}`,
      `env: {A: {valueFrom: ${secret}}, B: b, C: {valueFrom: ${secret}}}`,
    ),
    `env: [{name: A, valueFrom: ${secret}}, {name: B, value: b}, {name: C, valueFrom: ${secret}}]`,
  ],
  ['from an expression', container(`env: "\${{ {'A': 1} }}"`), 'env: [{name: A, value: "1"}]'],
  ['inside a plain list', ['{containers: [{name: c, env: {A: a}}]}'], 'env: [{name: A, value: a}]'],
])('a named map %s', (_name, specs, expected) => {
  expect(specOf(stacked(POD, specs))).toEqual(data(`{containers: [{name: c, ${expected}}]}`));
});

test.each([
  ['v1', 'Pod', 'spec.initContainers'],
  ['v1', 'PodTemplate', 'template.spec.containers'],
  ['v1', 'ReplicationController', 'spec.template.spec.volumes'],
  ['v1', 'Service', 'spec.ports'],
  ['v1', 'ServiceAccount', 'imagePullSecrets'],
  ['apps/v1', 'Deployment', 'spec.template.spec.imagePullSecrets'],
  ['apps/v1', 'StatefulSet', 'spec.template.spec.containers'],
  ['apps/v1', 'DaemonSet', 'spec.template.spec.containers'],
  ['apps/v1', 'ReplicaSet', 'spec.template.spec.containers'],
  ['batch/v1', 'Job', 'spec.template.spec.containers'],
  ['batch/v1', 'CronJob', 'spec.jobTemplate.spec.template.spec.containers'],
])('%s %s has a named list at %s, even if only the child gives the kind', (apiVersion, kind, path) => {
  const keys = path.split('.');
  const { resources } = render({
    'app/lib/p.yaml': keys.reduceRight((inner, key) => `{${key}: ${inner}}`, '{a: {}}'),
    'app/a.yaml': `{$from: [p], apiVersion: ${apiVersion}, kind: ${kind}, metadata: {name: one}}`,
  });
  expect(fieldAt(resources[0].data, ...keys)).toEqual(data('[{name: a}]'));
});

test('a custom resource that is also called Service keeps its maps', () => {
  const head = 'apiVersion: serving.knative.dev/v1\nkind: Service\nmetadata: {name: one}';
  expect(specOf(stacked(head, ['{ports: {a: {}}}']))).toEqual(data('{ports: {a: {}}}'));
});

test.each([
  [
    ['{a: {b: 1}}', '{a: 1}', '{}'],
    'app/lib/p1.yaml:1:8: a whole number overrides a map at spec.a\ninherited by app/a.yaml:2:12\nif that is meant, mark the value with !replace',
  ],
  [
    ['{volumes: [{name: v}]}', '{volumes: [{name: v}]}'],
    'app/a.yaml:1:18: volumes now has two items of one name, because lists concatenate\nto merge by name, write a map from name to entry',
  ],
  [
    container('env: {V: 1.10, W: 1.5}'),
    "app/a.yaml:1:31: the value of 'V' is read as a number, which changes its text\nput it in quotes to keep it as typed",
  ],
  [['{a: {b: 1}, c: 1}', '{a: !replace 1, c: {d: 1}}'], ''],
])('the warnings for %j', (specs, expected) => {
  expect(render(stacked(POD, specs)).warnings.map(describeDiagnostic).join()).toBe(expected);
});

test.each([
  ['ports: {http: 80}', "1:33: an entry of ports must be a map, but 'http' is a whole number"],
  ['env: {A: [1]}', "1:31: an entry of env must be a scalar or a map, but 'A' is a list"],
  ['env: {A: {B: 1}}', "1:35: the variable 'A' has the key 'B', but only value and valueFrom are allowed"],
])('%s fails', (field, expected) => {
  expect(failureOf(() => render(stacked(POD, container(field))))).toBe(`app/a.yaml:${expected}`);
});

const keys = fc.constantFrom('spec', 'containers', 'ports', 'env', 'name', 'value', '__proto__');
const { map: maps } = fc.letrec<{ value: Data; map: Map<string, Data> }>((tie) => ({
  value: fc.oneof(
    { maxDepth: 5 },
    fc.constantFrom(null, 'a', 1n),
    tie('map'),
    fc.array(tie('value'), { maxLength: 2 }),
  ),
  map: fc.array(fc.tuple(keys, tie('value')), { maxLength: 4 }).map((entries) => new Map(entries)),
}));

test('merging never changes its inputs', () => {
  const inPod = (containers: Data) => new Map([['spec', new Map([['containers', containers]])]]);
  const property = fc.property(fc.array(maps, { minLength: 2, maxLength: 4 }), (parts) => {
    const layers = [...parts, ...parts.map(inPod)];
    const before = structuredClone(layers);
    const results: [Data, Data][] = [];
    layers.reduce<Data>((base, over) => {
      const merged = mergeData(base, over, { place: placesOf('v1', 'Pod') });
      results.push([merged, structuredClone(merged)]);
      return merged;
    }, new Map());
    expect(structuredClone(layers)).toEqual(before);
    for (const [merged, copy] of results) expect(structuredClone(merged)).toEqual(copy);
  });
  fc.assert(property, seededRuns(300, 3));
});
