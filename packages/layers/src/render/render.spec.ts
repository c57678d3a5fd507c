import { data, failureOf, plan, render, specOf, THING, type Tree } from '../testing';

const values = '{labels: {a: 1, b: 2}, args: [p, q], enabled: false}';

test.each([
  ['an absent value', '{a: "${{ values.?a }}", b: ["${{ values.?a }}"], "${{ values.?a }}": 1}', '{b: []}'],
  [
    '$if on maps',
    '{a: {$if: values.enabled, b: "${{ nope }}"}, c: {$if: "${{ true }}", d: 1}}',
    '{c: {d: 1}}',
  ],
  ['$if on items', '[{$if: values.?a.enabled, a: 1}, {$if: true, b: 1}]', '[{b: 1}]'],
  ['a spliced map', '{a: 0, <<: ["${{ values.labels }}", "${{ values.?a }}"], c: 3}', '{a: 0, b: 2, c: 3}'],
  ['a key after a spliced map', '{<<: "${{ values.labels }}", b: 0}', '{a: 1, b: 0}'],
  [
    'a spliced list',
    '[o, <<: "${{ values.args }}", <<: "${{ values.?a }}", {$if: false, <<: "${{ [1] }}"}]',
    '[o, p, q]',
  ],
])('%s', (_name, spec, expected) => {
  expect(specOf({ 'app/a.yaml': `${THING}spec: ${spec}` }, { values })).toEqual(data(expected));
});

test.each([
  ['a child defines what a parent uses', '{}', '{v: 1}', '1'],
  ['variables use variables', '{v: "${{ w }}-${{ namespace }}", w: a}', '{w: b, namespace: c}', 'b-c'],
  ['maps and lists merge', '{v: {a: [1], b: 1, c: 1}}', '{v: {a: [2], b: null}}', '{a: [1, 2], c: 1}'],
  ['computed maps merge', '{v: "${{ values.labels }}"}', '{v: {b: 3}}', '{a: 1, b: 3}'],
  ['!replace', '{v: {a: 1}}', '{v: !replace {b: 1}}', '{b: 1}'],
  ['an absent value leaves the default', '{v: 1}', '{v: "${{ values.?v }}"}', '1'],
  [
    'what is overridden is not evaluated',
    '{v: {a: "${{ nope }}"}, unused: "${{ nope }}"}',
    '{v: {a: 1}}',
    '{a: 1}',
  ],
  ['an entry uses its sibling', '{v: {b: "${{ v.a + 1 }}"}}', '{v: {a: 1}}', '{b: 2, a: 1}'],
  ['meta files merge, under $def', '{v: "${{ imageTags }}"}', '{image-tags: {c: 3}}', '{a: 1, b: 2, c: 3}'],
])('variables: %s', (_name, parent, child, expected) => {
  const tree = {
    'base/lib/p.yaml': `${THING}$def: ${parent}\nspec: \${{ v }}`,
    'base/meta/image-tags.yaml': '{a: 1, b: 1, c: 1}',
    'app/dev/meta/image-tags.yaml': '{b: 2}',
    'app/a.yaml': `$from: [p]\n$def: ${child}`,
  };
  expect(specOf(tree, { values })).toEqual(data(expected));
});

describe('$if on a document', () => {
  const parents = {
    'base/lib/thing.yaml': `${THING}spec: [thing]`,
    'base/lib/optional.yaml': '{$from: [thing], $if: values.enabled, spec: ["${{ nope }}"]}',
    'base/lib/extra.yaml': 'spec: [extra]',
    'base/lib/trait.yaml': '{$from: [extra], $if: env == "prod", spec: [trait]}',
  };
  test.each<[string, Tree, string[] | undefined]>([
    ['leaves it out', { 'app/a.yaml': '{$from: [thing], $if: false}' }, undefined],
    [
      'in an environment leaves it out',
      { 'app/a.yaml': '$from: [thing]', 'app/dev/a.yaml': '$if: false' },
      undefined,
    ],
    [
      'is overridden',
      { 'app/a.yaml': '{$from: [thing], $if: false}', 'app/dev/a.yaml': '$if: true' },
      ['thing'],
    ],
    [
      'in the parent with the kind leaves it out',
      { 'app/a.yaml': '{$from: [optional], spec: [a]}' },
      undefined,
    ],
    ['in another parent leaves out that parent', { 'app/a.yaml': '$from: [thing, trait]' }, ['thing']],
    [
      'spares an ancestor that others need',
      { 'app/a.yaml': '$from: [thing, trait, extra]' },
      ['thing', 'extra'],
    ],
  ])('%s', (_name, tree, expected) => {
    expect(specOf({ ...parents, ...tree }, { values })).toEqual(expected);
  });
});

const pod = (name: string, spec: string) =>
  `{apiVersion: v1, kind: Pod, metadata: {name: ${name}, x: null}, spec: ${spec}}`;
const resources = [
  pod('a', '{containers: [{name: c, image: i}], old: 1}'),
  pod('b', '{containers: [{name: d}]}'),
];

describe('patches', () => {
  test("merge over a template's resource and leave the rest of it alone", () => {
    const tree = {
      'app/lib/tidy.yaml': 'spec: {old: null}',
      'app/p.yaml': '{$from: [tidy], $patch: {kind: Pod, name: a}, spec: {containers: {c: {env: {A: 1}}}}}',
      'app/same.yaml': '{$patch: {kind: Pod}, kind: Pod}',
    };
    expect(plan(tree).hasPatches).toBe(true);
    expect(render(tree, { resources }).resources).toMatchObject([
      {
        index: 0,
        isChanged: true,
        data: data(pod('a', '{containers: [{name: c, image: i, env: [{name: A, value: "1"}]}]}')),
      },
      { index: 1, isChanged: false, data: data(resources[1]) },
    ]);
  });

  test("apply to documents too, a library's first", () => {
    const tree = {
      'base/z.yaml': '{$patch: {kind: [Thing, Other]}, spec: [library]}',
      'base/unmatched.yaml': '{$patch: {kind: Job}, spec: 1}',
      'app/a.yaml': '{$patch: {kind: Thing}, spec: [app]}',
      'app/off.yaml': '{$if: false, $patch: {kind: Job}}',
      'app/b.yaml': `${THING}spec: [document]`,
    };
    expect(specOf(tree)).toEqual(['document', 'library', 'app']);
  });

  test('can read the resource', () => {
    const policy = `
      $patch: {kind: Pod}
      $if: "!has(resource.spec.old)"
      spec:
        containers: "\${{ resource.spec.containers.transformMapEntry(i, c, {c.name: {'tty': true}}) }}"`;
    expect(
      render({ 'base/policy.yaml': policy }, { resources }).resources.map((resource) => resource.data),
    ).toEqual([data(resources[0]), data(pod('b', '{containers: [{name: d, tty: true}]}'))]);
  });
});

describe('origins', () => {
  const tree = {
    'base/lib/p.yaml':
      'spec:\n  old: 1\n  args: [a]\n  containers:\n    ${{ "c" }}:\n      env:\n        A: 1',
    'app/a.yaml':
      '$from: [p]\n$patch: {kind: Pod, name: a}\nspec:\n  old: null\n  args:\n  - {$if: false}\n  - b',
    'app/dev/a.edn': '{:spec {:containers {:c\n {:env {:a 2\n :db {:host "h"}}}}}}',
  };
  test.each([
    ['spec.old', 'set templates/all.yaml, overrode base/lib/p.yaml:2, deleted app/a.yaml:4'],
    ['spec.args', 'set base/lib/p.yaml:3, merged app/a.yaml:5'],
    ['spec.args.0', 'set base/lib/p.yaml:3'],
    ['spec.args.1', 'set app/a.yaml:7'],
    ['spec.containers.0.image', 'set templates/all.yaml'],
    ['spec.containers.0.env.0.value', 'set base/lib/p.yaml:7, overrode app/dev/a.edn:2'],
    ['spec.containers.c.env.DB__HOST', 'set app/dev/a.edn:3'],
    ['spec.nothing', ''],
  ])('of %s', (path, expected) => {
    const origins = render(tree, { resources }).resources[0].origins?.(path.split('.')) ?? [];
    const texts = origins.map(
      ({ action, location }) => `${action} ${[location.file, location.line ?? []].flat().join(':')}`,
    );
    expect(texts.join(', ')).toBe(expected);
  });
});

const doubling = Array.from(
  { length: 40 },
  (_, n) => `v${n}: ["\${{ v${n + 1} }}", "\${{ v${n + 1} }}"]`,
).join();
const chain = Array.from({ length: 200 }, (_, n) => `v${n}: "\${{ v${n + 1} }}"`).join();

test.each<[Tree, string | RegExp]>([
  [
    {
      'app/a.yaml': '$from: [p]\n$def:\n  full: ${{ nmae }}\n  name: a',
      'base/lib/p.yaml': 'a: |\n  x\n  ${{ full }}',
    },
    "app/a.yaml:3:9: unknown variable 'nmae'\nused by base/lib/p.yaml:3:3\ninherited by app/a.yaml:1:9\ndid you mean 'name'?\nthe variables here are chart, env, full, name, release, values",
  ],
  [
    { 'app/a.yaml': '$def:\n  a: ${{ b }}\n  b: ${{ a }}\nc: ${{ a }}' },
    'app/a.yaml:3:6: variables form a cycle: a -> b -> a\nused by app/a.yaml:2:6\nused by app/a.yaml:4:4',
  ],
  [{ 'app/a.yaml': '$def: {values: 1}\na: 1' }, "app/a.yaml:1:8: the variable 'values' is built in"],
  [
    { 'app/a.yaml': `{$def: {${doubling}, v40: 1}, a: "\${{ v0 }}"}` },
    /: expressions took more than 5000000 steps$/,
  ],
  [{ 'app/a.yaml': `{$def: {${chain}}, a: "\${{ v0 }}"}` }, /: a chain of variables is more than 100 long$/],
  [
    { 'app/a.yaml': '$if: env\na: 1' },
    'app/a.yaml:1:6: $if needs true or false, but got a string\ncompare the value, or test it with has(…) or !empty(…)',
  ],
  [
    { 'app/a.yaml': 'dev: 1\n${{ env }}: 2' },
    'app/a.yaml:2:1: an expression makes this key the same as an earlier one in its map',
  ],
  [
    { 'app/a.yaml': '<<: ${{ env }}' },
    'app/a.yaml:1:5: a map is needed here, but the expression gives a string',
  ],
  [
    { 'app/a.yaml': '$from: [p]', 'base/lib/p.yaml': 'apiVersion: v1' },
    "app/a.yaml:1:1: the resource has no kind and no metadata.name\nit was merged from base/lib/p.yaml, app/a.yaml\nto change another resource, use its document's file name, or add $patch: {kind, name}",
  ],
  [
    { 'app/web.yaml': THING, 'app/dev/wbe.yaml': '$if: false' },
    "app/dev/wbe.yaml:1:1: the resource has no apiVersion and no kind and no metadata.name\nit was merged from app/dev/wbe.yaml\nto change another resource, use its document's file name, or add $patch: {kind, name}",
  ],
  [
    { 'app/a.yaml': '{$patch: {kind: Pod}, metadata: {name: 1}}' },
    "app/a.yaml:1:1: the resource's metadata.name must be a string, but it is a whole number\nit was merged from app/a.yaml",
  ],
  [
    { 'app/a.yaml': '$patch: {kind: Pod, name: c}' },
    'app/a.yaml:1:9: the patch matches no resource: kind Pod, name c\nthe app has Pod/a, Pod/b',
  ],
  [{ 'app/a.yaml': '$patch: {name: a}' }, 'app/a.yaml:1:9: $patch needs a kind'],
  [
    { 'app/a.yaml': '$patch: {kind: Pod, name: "${{ values.?name }}"}' },
    "app/a.yaml:1:9: $patch's name has no value",
  ],
  [
    { 'app/a.yaml': '$patch: {kind: Pod, nmae: a}' },
    "app/a.yaml:1:9: $patch has no field 'nmae'; it takes kind, name, namespace, apiVersion and labels\ndid you mean 'name'?",
  ],
])('fault %#', (tree, expected) => {
  const failure = failureOf(() => render(tree, { resources }));
  expect(failure).toEqual(typeof expected === 'string' ? expected : expect.stringMatching(expected));
});
