import { data, failureOf, specOf, THING } from '../testing';

const values = `
replicas: 2
ratio: 0.5
name: Web-App
nothing: null
disabled: false
labels: {tier: front, app.kubernetes.io/part-of: shop}
ports: [{name: http, port: 80}, {port: metrics}]
password: hunter2
template: '\${{ values.password }}'
`;
const files = { 'note.txt': 'hello\n', 'logo.bin': '\xff\x00' };
const evaluate = (text: string) =>
  specOf({ ...files, 'app/a.yaml': `${THING}spec: ${JSON.stringify(text)}` }, { values });
const expression = (source: string) => evaluate(`\${{ ${source} }}`);

test.each([
  ['values.replicas + 1', '3'],
  ['values.ratio * 3.0', '1.5'],
  ['[values.ratio * 3, values.replicas + 0.5, 7 / 2]', '[1.5, 2.5, 3]'],
  ['[string(values.?a), string(values.?replicas)]', "['2']"],
  ['-values.replicas', '-2'],
  ["env == 'dev' && release.namespace == 'retail'", 'true'],
  ["values.replicas > 1 ? 80 : 'http'", '80'],
  ["values.labels['app.kubernetes.io/part-of']", 'shop'],
  ['values.ports[1].port', 'metrics'],
  ["[1, 'a'] + [{'b': 2}]", '[1, a, {b: 2}]'],
  ["'tier' in values.labels && 'a' in [1, 'a'] && !(2 in [1])", 'true'],
  ["values.ports == [{'port': 80, 'name': 'http'}, {'port': 'metrics'}] && 1 == 1.0", 'true'],
  ["{'a': {'b': '}}'}}", "{a: {b: '}}'}}"],
  ['type(values.name) == string && type(values.labels) == map', 'true'],
  ['values.template', "'${{ values.password }}'"],
  ["values.missing.deep == 'x' || true", 'true'],

  ['values.?missing.deep.orValue(7)', '7'],
  ['values.?nothing.deep.orValue(7)', '7'],
  ['values.?disabled.orValue(true)', 'false'],
  ['values.?missing.or(values.?replicas).value()', '2'],
  ["default(values.nothing, 'x') + default(values.a.b, 'y')", 'xy'],
  ['[has(values.replicas), has(values.a.b), has(values.nothing)]', '[true, false, false]'],
  ['[empty(values.a), empty({}), empty(0), empty(values.labels)]', '[true, true, false, false]'],
  ["[values.?a, nonEmpty(''), nonEmpty([1]), optional.none(), optional.of(2)]", '[[1], 2]'],
  ["{'a': values.?a, 'b': base64(values.?a), 'c': values.?a.map(x, x), 'd': 1}", '{d: 1}'],
  ['values.?replicas.optMap(n, n * 2)', '4'],
  ["[values.?a == 'x', !values.?a.enabled]", '[false, true]'],
  ["required(values.disabled, 'unused')", 'false'],

  ['values.ports.map(p, p.?name)', '[http]'],
  ['[1, 2, 3].map(n, n > 1, n * n)', '[4, 9]'],
  ['[[1, 2].all(n, n > 1), [1, 2].exists(n, n > 1), [2, 2].exists_one(n, n > 1)]', '[false, true, false]'],
  ["values.labels.filter(key, key.startsWith('t'))", '[tier]'],
  ["{'a': 'x', 'b': 'y'}.transformMap(key, text, base64(text))", '{a: eA==, b: eQ==}'],
  ["['a', 'b'].transformList(index, text, text + string(index))", '[a0, b1]'],
  ["['a', 'b'].transformMapEntry(index, text, {text: index})", '{a: 0, b: 1}'],
  ['cel.bind(namespace, 2, [1].map(m, m + namespace))', '[3]'],

  ["values.name.lower().truncate(4).trimSuffix('-')", 'web'],
  ["upper(trimPrefix('v1.2', 'v').replace('.', '$&'))", "'1$&2'"],
  ["['a', 1, true].join('-') + ['x', 'z'].join()", 'a-1-truexz'],
  ["'a,b'.split(',').size() + size(values.labels) + size('é')", '5'],
  [
    "'abc'.matches('^a.c$') && !('a' + 'a'.replace('', 'aaaaaaaaaaaaaaaaaaaa') + '!').matches('^(a+)+$')",
    'true',
  ],
  ["merge({'a': {'b': 1, 'c': 2}}, {'a': {'c': null, 'd': 3}})", '{a: {b: 1, d: 3}}'],
  [
    "[merge(values.?a, {'b': 1}), merge({'c': 1}, values.?a), merge(values.?a, values.?b)]",
    '[{b: 1}, {c: 1}]',
  ],
  ["[values.labels.pick(['tier']), {'a': 1, 'b': 2}.omit(['a'])]", '[{tier: front}, {b: 2}]'],
  ["[{'b': 1, 'a': 2}.keys().sort(), [[1], [2, 3]].flatten()]", '[[a, b], [1, 2, 3]]'],
  ["['-.a-b_'.trimAll('-._'), '--'.trimAll('-'), 'a'.trimAll('')]", "[a-b, '', a]"],
  ["{'a': 0, 'b': false, 'c': '', 'd': [], 'e': {}, 'f': null}.compact()", '{a: 0, b: false}'],
  ["{'a': 1, 'b': true, 'c': null, 'd': [1]}.stringValues()", "{a: '1', b: 'true', d: '[1]'}"],
  ["sha256('abc')", 'ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad'],
  ["fromBase64(base64('é'))", 'é'],
  ['toJson(values.ports)', `'[{"name":"http","port":80},{"port":"metrics"}]'`],
  [`fromJson('{"a": [1, 1.5]}')`, '{a: [1, 1.5]}'],
  ['toYaml(values.ports)', '"- name: http\\n  port: 80\\n- port: metrics\\n"'],
  ["[file('note.txt'), base64(file('logo.bin'))]", '["hello\\n", /wA=]'],
])('%s', (source, expected) => {
  expect(expression(source)).toEqual(data(expected));
});

test.each([
  ['${{ values.name }}:${{ values.replicas }} ${{ values.disabled }}', 'Web-App:2 false'],
  ['$${{ github.sha }} ${{ 1 }}', '${{ github.sha }} 1'],
  ["$HOME ${x} {{ y }} ${{ '${{' }}", '$HOME ${x} {{ y }} ${{'],
])('the text %s', (text, expected) => {
  expect(evaluate(text)).toBe(expected);
});

test('map literals keep every key, in the order written', () => {
  const map = expression("{'z': 1, '2': 2, '__proto__': 3, 'constructor': 4}") as Map<string, bigint>;
  expect([...map.keys()]).toEqual(['z', '2', '__proto__', 'constructor']);
});

const VARIABLES = 'the variables here are chart, env, release, values';

test.each([
  ['valeus.name', `unknown variable 'valeus'\ndid you mean 'values'?\n${VARIABLES}`],
  ['process.env', `unknown variable 'process'\n${VARIABLES}`],
  ['constructor', `unknown variable 'constructor'\n${VARIABLES}`],
  ['default(nope, 1)', `unknown variable 'nope'\n${VARIABLES}`],
  [
    'values.replica',
    "values has no key 'replica'\ndid you mean 'replicas'?\nif it is optional, write values.?replica",
  ],
  ['values.constructor', "values has no key 'constructor'\nif it is optional, write values.?constructor"],
  ['values.name.length', "values.name is a string, which has no key 'length'"],
  ['values.ports.length', "values.ports is a list, which has no key 'length'"],
  ['values[values.password]', 'values has no such item\nif it is optional, write values[?…]'],
  ["required(values.image.tag, 'image.tag is required')", 'image.tag is required'],
  ['values.password + 1', "'+' cannot take a string and a whole number"],
  [
    'values.?a + 1',
    "'+' cannot take an absent value and a whole number\ngive an absent value a default with .orValue(…)",
  ],
  ['bool(values.password)', 'bool() failed: bool conversion error'],
  ['1 / 0', "'/' failed: division by zero"],
  ['1.0 / 0.0', 'the result is not a finite number'],
  ['fromJson(values.password)', 'fromJson() was given text that is not JSON'],
  ['truncate(1, 2)', 'truncate() cannot take a whole number and a whole number'],
  ["'a'.trimSufix('b')", "unknown function 'trimSufix'\ndid you mean 'trimSuffix'?"],
  ['1 +', 'invalid expression: unexpected token: the end'],
  ['[1].transformMap(x)', 'invalid expression: write map.transformMap(key, value, expression)'],
  ["file('nope.txt')", 'there is no file nope.txt'],
  ["file('logo.bin')", 'the result holds bytes\nconvert it with string(…) or base64(…)'],
  [
    'values.name ? 1 : 2',
    "'?' needs true or false, but got a string\ncompare the value, or test it with has(…) or !empty(…)",
  ],
])('%s fails', (source, expected) => {
  expect(failureOf(() => expression(source))).toBe(`app/a.yaml:4:8: ${expected}`);
});

test.each([
  [
    'a${{ values.?tag }}',
    'an absent value cannot be part of a text\ngive an absent value a default with .orValue(…)',
  ],
  [
    'a${{ values.labels }}',
    'a map cannot be part of a text\nconvert it with toJson(…), toYaml(…) or join(…)',
  ],
])('the text %s fails', (text, expected) => {
  expect(failureOf(() => evaluate(text))).toBe(`app/a.yaml:4:9: ${expected}`);
});

const repeat = (times: number, wrap: (inner: string) => string, inner: string): string =>
  times === 0 ? inner : repeat(times - 1, wrap, wrap(inner));

test.each([
  ['nested loops', repeat(9, (inner) => `[0,1,2,3,4,5,6,7,8,9].all(n, ${inner})`, 'true')],
  ['a text that doubles', repeat(40, (inner) => `cel.bind(s, ${inner}, s + s)`, "'a'")],
  ['a list that shares its halves', repeat(40, (inner) => `cel.bind(l, ${inner}, [l, l])`, '1')],
  ['a short pattern with a long program', `'${'a'.repeat(100_000)}'.matches('(a{1,30}){1,30}[bc]')`],
  ['dense JSON', `fromJson('[' + '${'x'.repeat(1100)}'.replace('x', '${'1,'.repeat(1000)}') + '1]')`],
  ['a replacement that squares', repeat(8, (inner) => `cel.bind(s, ${inner}, s.replace('a', s))`, "'aaa'")],
])('work is limited for %s', (_name, source) => {
  expect(failureOf(() => expression(source))).toBe(
    'app/a.yaml:4:8: expressions took more than 5000000 steps',
  );
});

test('the nesting of a result is limited', () => {
  const nested = (depth: number) => `fromJson('${'['.repeat(depth)}${']'.repeat(depth)}')`;
  expect(failureOf(() => expression(nested(102)))).toBe(
    'app/a.yaml:4:8: a value is nested more than 100 levels deep',
  );
  expect(expression(nested(100))).toHaveLength(1);
});
