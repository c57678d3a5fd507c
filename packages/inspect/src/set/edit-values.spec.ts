import { refusalOf } from '@nx-manifests/workspace/testing';
import fc from 'fast-check';
import { parse } from 'yaml';
import { seededRuns } from '../../../../tools/seeded-runs';
import { parsePath } from '../compare/field-path';
import type { Scalar } from '../compare/tree';
import { withValue } from './edit-values';

const edit = (text: string, key: string, value: Scalar) =>
  withValue(Buffer.from(text), 'v.yaml', parsePath(key), value).toString();

// prettier-ignore
it.each<[string, string, Scalar, string]>([
  ['a: old # why\nb: 1\n', 'a', 'new', 'a: new # why\nb: 1\n'],
  ["a:   'old'\n", 'a', "it's", "a:   'it''s'\n"],
  ['a: "old"', 'a', '1.2.3', 'a: "1.2.3"'],
  ['a: old\n', 'a', '1.10', 'a: "1.10"\n'],
  ['a: old\n', 'a', '0123456', 'a: "0123456"\n'],
  ['a: old\n', 'a', 'no', 'a: "no"\n'],
  ['a: old\n', 'a', 'x\nb: 2', 'a: "x\\nb: 2"\n'],
  ['a:\nb: 1\n', 'a', 2n, 'a: 2\nb: 1\n'],
  ['a: # why\n', 'a.b', true, 'a: # why\n  b: true\n'],
  ['a: ~\n', 'a.b', 'x', 'a: {b: x}\n'],
  ['a: {}\n', 'a.b', 'x', 'a: {b: x}\n'],
  ['{ "a": 1 }\n', 'b.c', 'x', '{ "a": 1, "b": {"c": "x"} }\n'],
  ['a:\r\n    b: 1 # one\r\n\r\n# next\r\nc: 2', 'a.d.e', 'x', 'a:\r\n    b: 1 # one\r\n    d:\r\n        e: x\r\n\r\n# next\r\nc: 2'],
  ['\ufeff# only a comment', 'a', 'x', '\ufeff# only a comment\na: x'],
  ['', 'a.b', 'x', 'a:\n  b: x\n'],
  ['a: | # why\n  text\nb: 1\n', 'a', 'x', 'a: x # why\nb: 1\n'],
  ['a: |\n  text', 'b', 'x', 'b: x\na: |\n  text'],
  ['env:\n- name: A\n  value: x\n- name: B\n', 'env[B].value', 'z', 'env:\n- name: A\n  value: x\n- name: B\n  value: z\n'],
  ['a: 1\n---\na: 2\n', 'a', 3n, 'a: 1\n---\na: 3\n'],
  ['a: &t x\nb: *t\n', 'b', 'z', 'a: &t x\nb: z\n'],
  ['a: &m { b: x }\nc:\n  <<: *m\n', 'c.b', 'z', 'a: &m { b: x }\nc:\n  <<: *m\n  b: z\n'],
  ['labels: {}\n', 'labels["a.io/b"]', 'x', 'labels: {a.io/b: x}\n'],
])('in %j, sets %s', (before, key, value, after) => {
  expect(edit(before, key, value)).toBe(after);
});

it.each([
  ['a: &t x\nb: *t\n', 'a', /an anchor or alias would make it change other values too\n {2}v.yaml:1/],
  ['a: &m { b: x }\nc: *m\n', 'a.b', /an anchor or alias/],
  ['a: &m { b: x }\nc: *m\n', 'c.b', /'c' is an alias.*\n {2}v.yaml:2/],
  ['a: { b: x }\n', 'a', /'a' holds a map/],
  ['a: x\n', 'a.b', /'a' is not a map/],
  ['a: [x]\n', 'a[1]', /'a' has no such item/],
  ['a: x\n', 'b[0]', /'b' is a list that this file does not have/],
])('in %j, refuses %s', (text, key, expected) => {
  expect(refusalOf(() => edit(text, key, 'z'))).toMatch(expected);
});

describe('in files of many styles', () => {
  const keys = fc.constantFrom('a', 'b', 'c');
  const leaves = fc.constantFrom('old', "'old'", '"old"', '7', 'true', 'old words');
  const { tree } = fc.letrec((again) => ({
    tree: fc.dictionary(keys, fc.oneof({ maxDepth: 2 }, leaves, again('tree')), { noNullPrototype: true }),
  }));
  const styles = fc.record({
    indent: fc.constantFrom(' ', '  ', '    '),
    lineBreak: fc.constantFrom('\n', '\r\n'),
    comment: fc.constantFrom('', ' # é', '   #: x'),
    between: fc.constantFrom([], [''], ['# note']),
    head: fc.constantFrom([], ['---'], ['# head', '']),
    flowBelow: fc.nat(3),
    endsWithBreak: fc.boolean(),
    encoding: fc.constantFrom('utf8', 'utf8 with a mark', 'utf16le'),
  });
  const values = fc.oneof(
    fc.constantFrom(
      '1.10',
      '0123456',
      'on',
      '12e3',
      '~',
      '',
      'a: b',
      '#x',
      'a,b',
      '[x]',
      '2026-01-02',
      '1:30',
      '\u2028',
    ),
    fc.string({ unit: 'grapheme' }),
  );

  const flow = (node) =>
    typeof node === 'string'
      ? node
      : `{ ${Object.entries(node)
          .map(([key, inner]) => `${key}: ${flow(inner)}`)
          .join(', ')} }`;
  const block = (node, style, depth = 0) =>
    Object.entries(node).flatMap(([key, inner]) => {
      const isInline =
        typeof inner === 'string' || depth >= style.flowBelow || Object.keys(inner).length === 0;
      const line = `${style.indent.repeat(depth)}${key}:${isInline ? ` ${flow(inner)}` : ''}${style.comment}`;
      return [line, ...(isInline ? [] : block(inner, style, depth + 1)), ...style.between];
    });

  it('the value reads back, and no other byte changes', () => {
    const property = fc.property(
      tree,
      styles,
      fc.array(keys, { minLength: 1, maxLength: 3 }),
      values,
      (data, style, path, value) => {
        const along = path.map((_, index) =>
          path.slice(0, index + 1).reduce((node, key) => node?.[key], data),
        );
        const old = along.at(-1);
        fc.pre(typeof old !== 'object' && along.slice(0, -1).every((node) => typeof node !== 'string'));
        const mark = style.encoding === 'utf8' ? '' : '\ufeff';
        const encoding = style.encoding === 'utf16le' ? 'utf16le' : 'utf8';
        const before =
          mark +
          [...style.head, ...block(data, style), ...(style.endsWithBreak ? [''] : [])].join(style.lineBreak);
        const after = withValue(Buffer.from(before, encoding), 'v.yaml', path, value).toString(encoding);

        const expected = parse(before) ?? {};
        path.slice(0, -1).reduce((node, key) => (node[key] ??= {}), expected)[path.at(-1)] = value;
        expect(parse(after)).toEqual(expected);
        // What was there stays around one stretch, which is the old value or nothing.
        const removed = old ?? '';
        const starts = [...Array(before.length + 1).keys()].filter((at) => before.startsWith(removed, at));
        expect(
          starts.some(
            (at) =>
              after.startsWith(before.slice(0, at)) &&
              after.slice(at).endsWith(before.slice(at + removed.length)),
          ),
        ).toBe(true);
        if (style.lineBreak === '\r\n' && before.includes('\n')) expect(after).not.toMatch(/(?<!\r)\n/);
      },
    );
    fc.assert(property, seededRuns(400));
  });
});
