import fc from 'fast-check';
import { seededRuns } from '../../../../../tools/seeded-runs';
import { LayerError } from '../../error';
import { data, failureOf, render, specOf, THING } from '../../testing';

const POD = 'apiVersion: v1\nkind: Pod\nmetadata: {name: one}\n';

test.each([
  ['[nil true -1 +2N 0644 0x10 1.5 1e3 2M]', '[null, true, -1, 2, 420, 16, 1.5, 1000.0, 2.0]'],
  ['"a\\n\\"\\u00e9 ${{ env }};"', '"a\\n\\"é ${{ env }};"'],
  ['[1, #_ 2 #_ #_ 3 [4] ; five\n 6 #_7]', '[1, 6]'],
  ['[:if-not-present Always :a/b]', '[if-not-present, Always, a/b]'],
  [
    '{:max-surge 1 :snake_case 1 "a-b" 1 c-d 1 :example.com/part-of 1 :app.conf 1 :LOG_LEVEL 1 80 1}',
    '{maxSurge: 1, snakeCase: 1, a-b: 1, c-d: 1, example.com/part-of: 1, app.conf: 1, LOG_LEVEL: 1, "80": 1}',
  ],
  ['{:in/a.max-size 1 :in/a.b.c 2 :a {:d 3}}', '{a: {d: 3, maxSize: 1, b: {c: 2}}}'],
  ['{ref/env [ref/release.name :ref/values.log-level ref/values.as-typed]}', '{dev: [shop, info, 1]}'],
  ['[{:$if false :a 1} {:$if "has(release.name)" :b 1}]', '[{b: 1}]'],
  ['{:env {:log-level :debug}}', '{env: {logLevel: debug}}'],
])('%s', (edn, expected) => {
  const tree = { 'app/lib/thing.yaml': THING, 'app/a.edn': `{def/from ["thing"] :spec ${edn}}` };
  expect(specOf(tree, { values: '{logLevel: info, as-typed: 1}' })).toEqual(data(expected));
});

test("EDN and YAML files are each other's parents", () => {
  const tree = {
    'base/lib/thing.yaml': `${THING}spec: {a: [1], b: [1], size: "\${{ maxSize }}"}`,
    'team/lib/sized.edn':
      '{:def/from ["thing"] def/max-size 3 :spec {:a ^:replace [ref/first] :b ^{:replace true} []}}',
    'app/a.yaml': '{$from: [sized], $def: {first: 2}}',
  };
  expect(specOf(tree)).toEqual(data('{a: [2], b: [], size: 3}'));
});

test(':env flattens, and keywords that name entries stay as typed', () => {
  const tree = {
    'app/lib/pod.yaml': `${POD}spec: {containers: {my-app: {env: {OLD__A: 1, OLD__B: 2, PORT: 1}}}}`,
    'app/meta/shared.edn': '{:pool {:max-size 5} :token :secret.api.v2/the-token}',
    'app/a.edn': `{def/from ["pod"]
      :spec {:containers {:my-app {:ports {:http-admin {}}
        :env {:old nil :port 80 http_proxy "p" :db ref/shared :mode :fast :ids [1 "a"]
              :url :config.urls/db :pod {:ip :field.status/podIP}}}}}}`,
  };
  const expected = `
    containers:
    - name: my-app
      ports: [{name: http-admin}]
      env:
      - {name: PORT, value: "80"}
      - {name: http_proxy, value: p}
      - {name: DB__POOL__MAX_SIZE, value: "5"}
      - {name: DB__TOKEN, valueFrom: {secretKeyRef: {name: api.v2, key: the-token}}}
      - {name: MODE, value: ":fast"}
      - {name: IDS, value: '[1 "a"]'}
      - {name: URL, valueFrom: {configMapKeyRef: {name: urls, key: db}}}
      - {name: POD__IP, valueFrom: {fieldRef: {apiVersion: v1, fieldPath: status.podIP}}}`;
  expect(specOf(tree)).toEqual(data(expected));
});

test.each([
  ['(+ 1 2)', 'inline code'],
  ['#(inc %)', 'inline code'],
  ["'a", 'quoted code'],
  ['#{1}', 'a set'],
  ['#"a"', 'a regular expression'],
  ['#inst "2024"', 'a tagged literal'],
  ['#:a{:b 1}', 'a namespaced map'],
  ['##Inf', 'a symbolic number'],
  ['\\a', 'a character literal'],
  ['1/2', 'a ratio'],
  ['^:displace []', 'metadata other than ^:replace and ^:literal'],
  ['env/HOME', 'reading the process environment with env/'],
])('%s is refused by name', (edn, form) => {
  expect(failureOf(() => render({ 'app/a.edn': `{:a\n ${edn}}` }))).toBe(
    `app/a.edn:2:2: ${form} is not supported in EDN layers`,
  );
});

test.each([
  ['{:a [1}', "1:7: invalid EDN: unexpected '}'"],
  ['{:a 1 :b}', '1:1: invalid EDN: this map has a key without a value'],
  ['{:a "b}', '1:5: invalid EDN: this string is never closed'],
  ['{:a "\\q"}', '1:6: invalid EDN: unknown escape in a string'],
  ['{:a 100m}', '1:5: invalid EDN: this is not a number; put text such as "100m" in quotes'],
  ['{:a “b”}', '1:5: invalid EDN: a string needs straight quotes, not curly ones'],
  ['{a: 1}', "1:2: invalid EDN: a keyword starts with ':', and no name ends with it"],
  ['{:a-b 1 :aB 2}', "1:9: the key 'aB' is written twice in one map\nit is first written on line 1"],
  ['{[1] 2}', '1:2: a key must be a keyword, a symbol, a string or a number'],
  ['{:a ref/release.nmae}', "1:5: release has no key 'nmae'\ndid you mean 'name'?"],
  [
    '{:web {def/from ["a"]}}',
    '1:8: a manifest file that groups documents is not supported in EDN layers\nwrite each document as a top-level map',
  ],
  ['['.repeat(50_000), '1:102: forms are nested more than 100 levels deep'],
  [`{:in/${'a.'.repeat(50_000)}a 1}`, '1:2: forms are nested more than 100 levels deep'],
  ['#_'.repeat(50_000), '1:203: forms are nested more than 100 levels deep'],
])('fault %#', (text, expected) => {
  expect(failureOf(() => render({ 'app/a.edn': text }))).toBe(`app/a.edn:${expected}`);
});

test('any text is read, or refused with a line', () => {
  const words = [
    ...[
      ':a',
      ':env',
      ':ports',
      'def/from',
      'def/a',
      'ref/a',
      'ref/a.b',
      'ref/',
      ':in/a.b',
      ':in/a.',
      ':secret.a/b',
    ],
    ...['"s"', '"$if"', '"$patch"', '"$def"', '1', '1e999', '09', 'nil', ':valueFrom', ':kind', ':name'],
  ];
  const { form } = fc.letrec<{ form: string }>((tie) => ({
    form: fc.oneof(
      { maxDepth: 4 },
      fc.constantFrom(...words),
      fc.array(tie('form'), { maxLength: 3 }).map((forms) => `[${forms.join(' ')}]`),
      fc
        .array(fc.tuple(fc.constantFrom(...words), tie('form')), { maxLength: 3 })
        .map((pairs) => `{${pairs}}`),
      tie('form').map((inner) => `^:replace ${inner}`),
    ),
  }));
  const noise = fc.string({ unit: fc.constantFrom(...'{}[]()"\\#_^;:/ \n\0é', ...words), maxLength: 3 });
  const property = fc.property(form, form, form, noise, fc.nat(400), (key, top, inner, junk, cut) => {
    const text = `{def/from "pod" ${key} ${top} :spec {:containers {:c {:env ${inner} :ports ${top}}}}}`;
    try {
      render({
        'app/lib/pod.yaml': POD,
        'app/a.edn': cut > text.length ? text : text.slice(0, cut) + junk + text.slice(cut),
      });
    } catch (error) {
      if (!(error instanceof LayerError)) throw error;
      expect(error.diagnostic.location?.line).toBeGreaterThan(0);
    }
  });
  fc.assert(property, seededRuns(1500, 5));
});
