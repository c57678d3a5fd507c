import type { Data } from '@nx-manifests/core';
import fc from 'fast-check';
import { parse } from 'yaml';
import { seededRuns } from '../../../../tools/seeded-runs';
import { resolvePlainScalar } from '../read/yaml/scalar';
import { data, specOf, THING } from '../testing';
import { stringifyResource } from './yaml';

test('block style, with lists level with their keys', () => {
  const text = `b:
- name: x
  args:
  - --port=80
  - - 1.5
    - null
- {}
a:
  empty: []
  script: |
    one

      two
  unclosed: |-
    one
    two
  quoted:
  - "on"
  - "0644"
  - "1e3"
  - "1:30"
  - "a: b"
  - " x\\n"
  - ""
  cpu: 100m
  large: 1.0e+21
`;
  expect(stringifyResource(data(text))).toBe(text);
});

test('sorted keys', () => {
  expect(stringifyResource(data('{b: [{z: 1, a: 2}], a: 1}'), { sortKeys: true })).toBe(
    'a: 1\nb:\n- a: 2\n  z: 1\n',
  );
});

const pieces = [
  ...[
    'on',
    'No',
    'y',
    '~',
    'null',
    '0644',
    '1e3',
    'e3',
    '0x1F',
    '1_0',
    '1:30',
    '.5',
    '.inf',
    '2024-01-01',
    '<<',
  ],
  ...[
    '${{',
    '}}',
    '$',
    '\n',
    '\r',
    '\t',
    ' ',
    '---',
    '...',
    '\u0085',
    '\u2028',
    '\uFEFF',
    '\0',
    '😀',
    'a',
    '1',
  ],
  ...'-?:,[]{}#&*!|>\'"%@`\\=_.',
];
const texts = fc.oneof(
  fc.string({ unit: fc.constantFrom(...pieces), maxLength: 4 }),
  fc.string({ unit: fc.constantFrom('a', '\n', ' ', '\t', '#', '---') }),
  fc.string({ unit: 'binary' }),
  fc.constant('k'.repeat(1100)),
);

test('any string is read back as itself, as a key, a value and an item', () => {
  const property = fc.property(texts, (text) => {
    const value: Data = new Map([[text, [text, new Map<string, Data>([[text, text]])]]]);
    const written = stringifyResource(value);
    for (const version of ['1.1', '1.2'] as const)
      expect(parse(written, { version, mapAsMap: true })).toEqual(value);
    if (stringifyResource(text) === `${text}\n`) expect(resolvePlainScalar(text)).toBe(text);
  });
  fc.assert(property, seededRuns(1500));
});

test('any string survives from a layer file, or from values, to the output', () => {
  const property = fc.property(texts, (text) => {
    const literal = stringifyResource(new Map([['literal', text.replaceAll('${{', () => '$${{')]]));
    const indented = `  ${literal.replace(/\n(?=[^\n])/g, '\n  ')}`;
    const tree = { 'app/a.yaml': `${THING}spec:\n  computed: \${{ values.text }}\n${indented}` };
    const spec = specOf(tree, { values: stringifyResource(new Map([['text', text]])) });
    expect(parse(stringifyResource(spec ?? null), { version: '1.1' })).toEqual({
      literal: text,
      computed: text,
    });
  });
  fc.assert(property, seededRuns(400, 2));
});
