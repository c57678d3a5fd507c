import fc from 'fast-check';
import { seededRuns } from '../../../../../tools/seeded-runs';
import { LayerError } from '../../error';
import { data, failureOf, render, specOf, THING } from '../../testing';

const spec = (text: string) => specOf({ 'app/a.yaml': `${THING}spec: ${text}` });

test.each([
  ['0644', 420n],
  ['0o644', 420n],
  ['-0x1F', -31n],
  ['0b101', 5n],
  ['1_000', 1000n],
  ['089', 89],
  ['1e3', 1000],
  ['.5', 0.5],
  ['.5_', '.5_'],
  ['18446744073709551615', 18446744073709551615n],
  ['no', false],
  ['On', true],
  ['Y', true],
  ['oN', 'oN'],
  ['"on"', 'on'],
  ['!!str 0644', '0644'],
  ['!!int "3"', 3n],
  ['!replace 0644', 420n],
  ['1:30', '1:30'],
  ['2024-01-01', '2024-01-01'],
  ['1.2.3', '1.2.3'],
  ['100m', '100m'],
])('the scalar %s', (text, expected) => {
  expect(spec(text)).toBe(expected);
});

test('keys are text as typed, in the order written', () => {
  const map = spec('{z: 1, 10: 1, on: 1, 2: 1, __proto__: {a: 1}, 010: 1}') as Map<string, unknown>;
  expect([...map.keys()]).toEqual(['z', '10', 'on', '2', '__proto__', '010']);
});

test('anchors and merge keys', () => {
  const text = '\n  a: &a {p: 1, q: "${{ env }}"}\n  b: {r: 0, <<: [*a, {p: 9, r: 9, s: 9}], q: 2}\n  c: *a';
  expect(spec(text)).toEqual(data('{a: {p: 1, q: dev}, b: {r: 0, p: 1, q: 2, s: 9}, c: {p: 1, q: dev}}'));
});

test.each([
  ['a byte-order mark and CRLF', `\uFEFF${THING}spec: |\n  a\n  b\n`.replaceAll('\n', '\r\n')],
  ['document markers and comments', `%YAML 1.1\n---\n# none\n---\n${THING}spec: "a\\nb\\n"\n...\n---\n`],
])('a file with %s', (_name, text) => {
  const { resources } = render({ 'app/a.yml': text, 'app/empty.yaml': '', 'app/note.yaml': '# later' });
  expect(resources.map((resource) => resource.data.get('spec'))).toEqual(['a\nb\n']);
});

const QUOTING =
  "an expression that holds ': ' or ' #', or stands inside { } or [ ], needs quotes: key: \"${{ a ? 'b' : 'c' }}\"";
const TAG = 'unknown YAML tag; layers have only !replace and !literal';
const TAG_NOTE = "put text or a condition that starts with '!' in quotes";
const aliases = Array.from({ length: 9 }, (_, n) => `k${n + 1}: &k${n + 1} [${`*k${n},`.repeat(10)}]`).join(
  '\n',
);

test.each([
  [
    'a: ${{ x ? 1 : 2 }}',
    `1:4: invalid YAML: nested mappings are not allowed in compact mappings\n${QUOTING}`,
  ],
  ['a: { b: ${{ x }} }', `1:10: invalid YAML: unexpected flow-map-start at node end\n${QUOTING}`],
  [
    'a:\n- ${{ x ? 1 : 2 }}',
    `2:3: invalid expression: '\${{' has no '}}'\n${QUOTING}\nfor the text \${{ itself, write $\${{`,
  ],
  [
    'a: {{ x }}',
    `1:5: a key must be text, not a map or a list\nan expression starts with \${{, not {{\n${QUOTING}`,
  ],
  ['$if: !values.off', `1:17: ${TAG}\n${TAG_NOTE}`],
  ['$if: ! values.off', `1:8: ${TAG}\n${TAG_NOTE}`],
  ['a: !replcae []', `1:13: ${TAG}\ndid you mean '!replace'?\n${TAG_NOTE}`],
  ['a:\n\tb: 1', '2:1: invalid YAML: tabs are not allowed as indentation'],
  ['a: "hunter\\q2"', '1:11: invalid YAML: invalid escape sequence'],
  ['a: |hunter2', '1:5: invalid YAML: block scalar header includes extra characters'],
  ['a: 1\na: 2', "2:1: the key 'a' is written twice in one map\nit is first written on line 1"],
  [
    'a: &a [*a]',
    "1:8: invalid YAML: this alias has no anchor that ends before it\nput text that starts with '*' in quotes",
  ],
  ['a: {<<: 1}', "1:9: '<<' takes a map, an expression, or a list of those"],
  [
    'a:\n  b:\u00a01\n  # c\n  d: 2',
    '2:5: invalid YAML: a no-break space (U+00A0) stands where a space belongs',
  ],
  ['a:\n  b\u00a0: 1', '2:3: invalid YAML: a no-break space (U+00A0) stands where a space belongs'],
  ['a:\n  b:\u00a01', '2:3: invalid YAML: a no-break space (U+00A0) stands where a space belongs'],
  ['a: .inf', '1:4: Kubernetes has no infinite or undefined numbers; put text in quotes'],
  ['- a', '1:1: a document must be a map, but this is a list'],
  ['$form: [a]', "1:1: '$form' is not one of $from, $def, $if, $patch and $delete\ndid you mean '$from'?"],
  [
    'a: {$def: {}}',
    "1:5: $def may stand only at the top of a document\nfor a key of that name, write ${{ '$def' }}",
  ],
  ['$def: [a]', '1:7: $def must be a map from literal names to values'],
  [`a: ${'['.repeat(101)}${']'.repeat(101)}`, '1:104: maps and lists are nested more than 100 levels deep'],
  [
    `a: &a ${'['.repeat(60)}${']'.repeat(60)}\nb: ${'['.repeat(60)}*a${']'.repeat(60)}`,
    '2:64: maps and lists are nested more than 100 levels deep',
  ],
  [`k0: &k0 a\n${aliases}`, '6:38: aliases stand for more than 100000 values'],
  [
    `a: &a ${'x'.repeat(200_000)}\nb: [${'*a,'.repeat(99)}]`,
    '2:152: aliases stand for more than 100000 values',
  ],
])('fault %#', (text, expected) => {
  expect(failureOf(() => render({ 'app/a.yaml': text }))).toBe(`app/a.yaml:${expected}`);
});

test('nesting that overflows the parser is a located error', () => {
  expect(failureOf(() => spec('['.repeat(20_000) + ']'.repeat(20_000)))).toMatch(
    /^app\/a\.yaml:\d+:\d+: maps and lists are nested more than 100 levels deep$/,
  );
});

test('any text is read, or refused with a line', () => {
  const scalars = ['a', '1', '1e999', '0o9', '~', '""', '*x', '${{ env }}', '"${{"', '"${{ [1] }}"', '<<'];
  const keys = [...scalars, 'name', 'env', 'ports', '$if', '$def', '$from', '$patch'];
  const { node } = fc.letrec<{ node: string }>((tie) => ({
    node: fc.oneof(
      { maxDepth: 4 },
      fc.constantFrom(...scalars).map((scalar) => (scalar.startsWith('$') ? `'${scalar}'` : scalar)),
      fc.array(tie('node'), { maxLength: 3 }).map((items) => `[${items.join(', ')}]`),
      fc
        .array(fc.tuple(fc.constantFrom(...keys), tie('node')), { maxLength: 3 })
        .map((entries) => `{${entries.map((entry) => entry.join(' : ')).join(', ')}}`),
      fc
        .tuple(fc.constantFrom('&x', '!replace', '!!str', '!!set', '!!binary'), tie('node'))
        .map((parts) => parts.join(' ')),
    ),
  }));
  const noise = fc.string({ unit: fc.constantFrom(...'{}[]"\'\\#|>?-:%! \t\n\0é', '\n---\n'), maxLength: 3 });
  const outcomes = new Set<string>();
  const property = fc.property(
    fc.constantFrom(...keys),
    node,
    node,
    noise,
    fc.nat(400),
    (key, top, inner, junk, cut) => {
      const text = `${key} : ${top}\napiVersion: v1\nkind: Pod\nmetadata: {name: one}\nspec:\n  containers:\n    c:\n      env: ${inner}\n`;
      try {
        render({ 'app/a.yaml': cut > text.length ? text : text.slice(0, cut) + junk + text.slice(cut) });
        outcomes.add('rendered');
      } catch (error) {
        if (!(error instanceof LayerError)) throw error;
        outcomes.add('refused');
        expect(error.diagnostic.location?.line).toBeGreaterThan(0);
      }
    },
  );
  fc.assert(property, seededRuns(1000));
  expect(outcomes.size).toBe(2);
});
