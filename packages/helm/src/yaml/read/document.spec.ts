import fc from 'fast-check';
import { toBytes, type Dict } from '@nx-manifests/gotemplate';
import { seededRuns } from '../../../../../tools/seeded-runs';
import { decodeFile, locateKey, parseYaml, parseYamlDocuments, YamlError } from '..';

// What Helm accepts and makes of it is in conformance/yaml-read.json. This file covers what templates cannot see.

function faultOf(read: () => unknown) {
  try {
    read();
  } catch (error) {
    if (error instanceof YamlError) return `${error.line}:${error.column} ${error.message}`;
    throw error;
  }
  return 'accepted';
}

describe('faults', () => {
  it.each([
    ['a:\n\tb: secret', /^2:1 a tab is used as indent/],
    ['a: secret\n\tb: 1', /^2:1 a tab is used as indent/],
    ['a:\r\n    b: 1\r\n  c: secret', /^3:3 wrong indent/],
    ['a: secret\n  b: 2', /^2:4 a key cannot start here; check this line's indent/],
    ['a: 1\nsecret\n\nb: 2', /^2:1 expected 'key: value'/],
    ['a: 1\né: "secret\nb: 2', /^2:4 the quote that opens here is never closed/],
    ['a: "x" secret', /^1:8 text follows a complete value/],
    ['a: [secret\nb: 2', /^2:2 expected ',' or the '\]'/],
    ['a: *secret', /^1:4 no anchor of this name/],
    ['a: !!int secret', /^1:4 the value does not fit its tag/],
    ['a: 1\nb: {{ secret }}', /^2:5 a key cannot be a map or a list/],
    ['a: 1\nb: secret\x1b', /^2:10 the text holds a control character/],
    ['  a: 1\nb: secret', /^2:1 text follows the end of the document/],
  ])('locates and explains %j without quoting it', (text, expected) => {
    const fault = faultOf(() => parseYamlDocuments(toBytes(text)));
    expect(fault).toMatch(expected);
    expect(fault).not.toContain('secret');
  });

  it('gives data or a located error for any text', () => {
    const pieces = [
      ...'a1 \n\n\t\r-?:,[]{}"\'\\#|>!%\xc3\xa9',
      ': ',
      '- ',
      '\n  ',
      '&x ',
      '*x ',
      '<<: ',
      '---',
      '...',
    ];
    const texts = fc.string({ unit: fc.constantFrom(...pieces), maxLength: 20, size: 'max' });
    fc.assert(
      fc.property(texts, (text) => {
        expect(faultOf(() => parseYamlDocuments(text))).toMatch(/^(accepted|[1-9]\d*:[1-9]\d* \S.*)$/);
      }),
      seededRuns(5000),
    );
  });
});

describe('limits', () => {
  const aliases = (count: number, name: string) => `[${Array(count).fill(`*${name}`).join()}]`;
  const nest = (depth: number, inner = '') => '['.repeat(depth) + inner + ']'.repeat(depth);

  it.each([
    ['brackets', nest(100_000), /nests more than 1000/],
    ['list items', '- '.repeat(100_000), /nests more than 1000/],
    ['nesting through an alias', `a: &a ${nest(600)}\nb: ${nest(600, '*a')}`, /nests more than 1000/],
    [
      'aliases of aliases',
      `a: &a [1]\nb: &b ${aliases(99, 'a')}\nc: &c ${aliases(9, 'b')}\nd: ${aliases(99, 'c')}`,
      /aliases expand/,
    ],
    ['many aliased values', `a: &a [${'1,'.repeat(50_000)}]\nb: ${aliases(30, 'a')}`, /aliases expand/],
    ['much aliased text', `a: &a ${'x'.repeat(1 << 20)}\nb: ${aliases(70, 'a')}`, /aliases expand/],
    ['the deepest nesting allowed', nest(1000), /^accepted/],
  ])('%s', (_, text, expected) => {
    expect(faultOf(() => parseYaml(text))).toMatch(expected);
  });
});

describe('parseYamlDocuments', () => {
  it.each([
    ['', []],
    ['# comment\n', []],
    ['a\n---\nb\n', ['a', 'b']],
    ['---\n--- a\n...\n...\n---', [null, 'a', null]],
  ])('reads %j', (text, expected) => {
    expect(parseYamlDocuments(text)).toEqual(expected);
  });

  it('keeps anchors to their document', () => {
    expect(faultOf(() => parseYamlDocuments('&a 1\n---\n*a'))).toMatch(/^3:1 no anchor/);
  });
});

describe('options', () => {
  it('keeps keys in written order and integers exact', () => {
    const map = parseYaml('b: 9007199254740993\n1: 1.0', { numbers: 'exact' }) as Dict;
    expect([...map].flat()).toEqual(['b', 9007199254740993n, '1', 1]);
  });

  it('reports repeated keys, but not one that overrides a merge', () => {
    const onDuplicateKey = jest.fn();
    parseYaml('a: 1\n<<: {b: 1}\nb: 2\na:\n  c: 1\nb: 3', { onDuplicateKey });
    expect(onDuplicateKey.mock.calls.flat()).toEqual(['a', 4, 'b', 6]);
  });

  it('reports numbers as they are written', () => {
    const onNumber = jest.fn();
    parseYaml('a: 1.10\nb: "2"\nc: [010]', { onNumber });
    expect(onNumber.mock.calls.flat()).toEqual([1.1, '1.10', 1, 8, '010', 3]);
  });

  it('reports text that Helm drops, also a further document that is not empty', () => {
    const onIgnoredText = jest.fn();
    parseYaml('  a: 1\n\nb: 2', { onIgnoredText });
    parseYaml('a: 1\n---\nb: 2', { onIgnoredText });
    parseYaml('a: 1\n...\n\n# note\nb: 2', { onIgnoredText });
    parseYaml('a: 1\r--- b', { onIgnoredText });
    parseYaml('a: 1\n... # end\n%YAML 1.1\n---\n  # note\n', { onIgnoredText });
    expect(onIgnoredText.mock.calls.flat()).toEqual([3, 3, 5, 2]);
  });
});

describe('locateKey', () => {
  const text = 'base: &base\n  port: 1\nlist:\n- a\n- <<: *base\n  flow: {x: 1}\ncopy: *base\n';

  it.each([
    [['list'], { line: 3, column: 1 }],
    [['list', 1], { line: 5, column: 1 }],
    [['list', 1, 'flow', 'x'], { line: 6, column: 10 }],
    [['list', 1, 'port'], { line: 2, column: 3 }],
    [['copy', 'port'], { line: 2, column: 3 }],
    [['list', 2], undefined],
    [['base', 'port', 'deeper'], undefined],
  ])('finds %j', (path, expected) => {
    expect(locateKey(text, path)).toEqual(expected);
  });

  it('finds nothing in a faulty text', () => {
    expect(locateKey('a: [', ['a'])).toBeUndefined();
  });
});

describe('decodeFile', () => {
  const text = 'a: 1\r\nb: é😀\r\n';
  const utf16 = (content: string) => Buffer.from(content, 'utf16le');

  it.each([
    ['UTF-8', Buffer.from(text)],
    ['UTF-8 with a mark', Buffer.from(`\ufeff${text}`)],
    ['UTF-16LE', utf16(`\ufeff${text}`)],
    ['UTF-16BE', utf16(`\ufeff${text}`).swap16()],
  ])('reads %s', (_, buffer) => {
    expect(decodeFile(buffer)).toBe(toBytes(text));
  });

  it.each([
    ['Latin-1', Buffer.from('a: 1\r\nb: é\r\n', 'latin1'), /^2:4 .*not valid UTF-8/],
    ['unmarked UTF-16LE', utf16(text), /^1:1 .*without a byte-order mark/],
    ['unmarked UTF-16BE', utf16(text).swap16(), /^1:1 .*without a byte-order mark/],
    ['cut UTF-16', utf16(`\ufeff${text}`).subarray(0, -1), /half a UTF-16 character/],
    ['a lone surrogate', utf16('\ufeffa\n\ud800b'), /^2:1 .*half a UTF-16 character/],
    ['UTF-32', Buffer.from('fffe000061000000', 'hex'), /UTF-32/],
  ])('refuses %s', (_, buffer, expected) => {
    expect(faultOf(() => decodeFile(buffer))).toMatch(expected);
  });
});
