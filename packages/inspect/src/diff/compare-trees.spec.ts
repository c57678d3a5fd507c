import { parseYaml } from '@nx-manifests/helm';
import { toDataMap } from '@nx-manifests/workspace';
import { compareTrees } from './compare-trees';

const compare = (before: string, after: string) =>
  compareTrees(
    toDataMap(parseYaml(before, { numbers: 'exact' })),
    toDataMap(parseYaml(after, { numbers: 'exact' })),
    (key) => key,
  );

test.each([
  ['{a: 1, b: 2}', '{b: 2, a: 1.0}', []],
  ['a: 1', 'a: "1"', ['a -1|+"1"']],
  ['a: 9007199254740993', 'a: 9007199254740992', ['a -9007199254740993|+9007199254740992']],
  ['a: {}', 'a: {x.y/z: {b: [1]}}', ['a["x.y/z"] +b:|+- 1']],
  ['a: null', '{}', ['a -null']],
  [
    'env: [{name: A, value: a}]',
    'env: [{name: B}, {name: A, value: b}]',
    ['env[B] +name: B', 'env[A].value -a|+b'],
  ],
  ['env: [{name: A}, {name: B}]', 'env: [{name: B}, {name: A}]', ['env -A, B|+B, A']],
  [
    'initContainers: [{name: a}]',
    'initContainers: [{name: b}, {name: a}]',
    ['initContainers[b] +name: b', 'initContainers -a|+b, a'],
  ],
  [
    'env: [{name: A, value: a}, {name: A, value: b}]',
    'env: [{name: A, value: a}, {name: A, value: c}]',
    ['env[1].value -b|+c'],
  ],
  [
    'm: [{name: v, mountPath: /a}, {name: v, mountPath: /b}]',
    'm: [{name: v, mountPath: /b}]',
    ['m[mountPath=/a] -name: v|-mountPath: /a'],
  ],
  ['args: [a, c]', 'args: [a, b, c]', ['args[1] +b']],
  ['args: [a, b]', 'args: [b, a]', ['args[0] -a', 'args[1] +a']],
  [
    't: "0\\n1\\n2\\n3\\n4\\n5\\n6\\n7\\n8\\n9\\n"',
    't: "x\\n1\\n2\\n3\\n4\\n5\\n6\\n7\\n8\\ny\\n"',
    ['t -0|+x| 1| 2|@| 7| 8|-9|+y'],
  ],
  ['t: "a\\nb\\n"', 't: "a\\nb"', ['t  a| b|-']],
])('%s against %s', (before, after, expected) => {
  expect(compare(before, after).map(({ path, lines }) => `${path} ${lines.join('|')}`)).toEqual(expected);
});

test.each([
  ['metadata: {labels: {helm.sh/chart: a-1.0.$}}', true],
  ['spec: {template: {metadata: {labels: {app.kubernetes.io/version: v$}}}}', true],
  ['metadata: {labels: {chart: name$-1.0.0}}', undefined],
  ['spec: {selector: {matchLabels: {helm.sh/chart: a-1.0.$}}}', undefined],
])('whether %s is a version label', (text, expected) => {
  expect(
    compare(text.replace('$', '1'), text.replace('$', '2')).map((change) => change.isVersionLabel),
  ).toEqual([expected]);
});
