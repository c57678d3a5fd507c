import { indexPieces } from './index-pieces';
import { parseIndex } from './repository-index';

const read = (text) => parseIndex(Buffer.from(text), 'index.yaml');
const numbers = (length) => Array.from({ length }, (_, index) => index);

/** `apiVersion` comes last, so that it lies in another piece than `entries`. */
function yamlIndex(versions, lines, indent = '  ') {
  const entry = (name, patch) =>
    [`- name: ${name}`, `  version: 1.0.${patch}`, '  urls:', `  - ${name}-${patch}.tgz`, ...lines(patch)]
      .map((line) => `${indent}${line}\n`)
      .join('');
  const charts = ['a', 'b'].map((name) => [`  ${name}:\n`, ...numbers(versions).map((n) => entry(name, n))]);
  return `entries:\n${charts.flat().join('')}apiVersion: v1\n`;
}

function expectAll(text, versions) {
  const expected = ['a', 'b'].map((name) => [
    name,
    numbers(versions).map((n) => ({ version: `1.0.${n}`, url: `${name}-${n}.tgz`, isNamed: true })),
  ]);
  expect([...read(text)]).toEqual(expected);
}

const padding = `  description: ${'x'.repeat(2000)}`;

it('reads more values than one YAML text may have', () => {
  const keywords = `  keywords: [${numbers(600).fill(0).join()}]`;
  expectAll(
    yamlIndex(1000, () => [keywords]),
    1000,
  );
});

it.each([
  ['lists at the indent of their key', () => yamlIndex(600, () => [padding])],
  ['indented lists', () => yamlIndex(600, () => [padding], '    ')],
  ['CRLF and comments', () => yamlIndex(600, () => [padding, '# a: b', '']).replaceAll('\n', '\r\n')],
  ['lists in a text', () => yamlIndex(600, () => [padding, '  home: |', '    c:', '    - name: c'])],
  ['quotes around what looks like an entry', () => yamlIndex(600, () => [padding, '  home: "', '- c"'])],
  ['aliases', () => yamlIndex(600, (patch) => [padding, patch ? '  home: *home' : '  home: &home x'])],
])('loses no entry of an index with %s between its pieces', (_, text) => {
  expect([...indexPieces(text())].length).toBeGreaterThan(2);
  expectAll(text(), 600);
});

it('names the line of a fault in a later piece', () => {
  const text = yamlIndex(600, () => [padding]).replace('  - b-599.tgz', '\t- b-599.tgz');
  const line = text.split('\n').findIndex((written) => written.includes('\t')) + 1;
  expect(() => read(text)).toThrow(
    expect.objectContaining({
      diagnostic: expect.objectContaining({ notes: [expect.stringMatching(`^line ${line}:`)] }),
    }),
  );
});

it('refuses JSON that would fill the memory', () => {
  expect(() => read(`{"a": [${'{},'.repeat(4_000_000)}0]}`)).toThrow('more than the limit of 8000000 values');
});
