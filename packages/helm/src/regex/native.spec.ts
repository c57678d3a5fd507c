import fc from 'fast-check';
import { RE2JS } from 're2js';
import { seededRuns } from '../../../../tools/seeded-runs';
import { compileRegex } from './compile';
import { toNativePattern } from './native';

describe('the native fast path', () => {
  it.each([
    '^[a-z0-9]([-a-z0-9]*[a-z0-9])?$',
    '[^a-zA-Z0-9]+',
    '^(\\d+)(\\.\\d+)?(-[\\w-]+)?$',
    '^v?\\d+(\\.\\d+)*$',
    '(.*):(.*)',
  ])('takes the everyday pattern %s', (pattern) => {
    expect(toNativePattern(pattern)?.maxLength).toBeGreaterThan(40);
  });

  it.each([
    ['(a+)+$', 'exponential'],
    ['(a|aa)*$', 'exponential'],
    ['(a?a){30}$', 'exponential'],
    ['(\\w+\\s?)*$', 'exponential'],
    ['(a*)*', 'an empty round'],
    ['(?:(a)|b)+', 'a group that JavaScript would forget'],
    ['(?=a)', 'not Go'],
    ['(a)\\1', 'not Go'],
    ['a{1001}', 'not Go'],
    ['[]a]', 'another meaning in JavaScript'],
    ['[[:alpha:]]', 'another meaning in JavaScript'],
  ])('leaves %s to the full engine: %s', (pattern) => {
    expect(toNativePattern(pattern)).toBeUndefined();
  });

  it.each([`${'a*'.repeat(8)}b`, `${'a?'.repeat(30)}${'a'.repeat(30)}`])(
    'keeps all but tiny texts away from the slow pattern %s',
    (pattern) => {
      expect(toNativePattern(pattern)?.maxLength).toBeLessThan(8);
    },
  );

  it('finds the same matches and groups as the full engine', () => {
    const atom = fc.constantFrom('a', 'b', '-', '.', '[ab]', '[^a]', '[+-b-]', '\\s', '\\W', '^', '$', '\\b');
    const quantifier = fc.constantFrom('', '', '', '*', '+', '?', '*?', '+?', '??', '{2}', '{0,2}', '{1,}');
    const sequence = (item: fc.Arbitrary<string>) =>
      fc.array(fc.tuple(item, quantifier), { maxLength: 3 }).map((terms) => terms.flat().join(''));
    const grouped = (item: fc.Arbitrary<string>) =>
      fc
        .tuple(fc.constantFrom('(', '(?:'), fc.array(sequence(item), { minLength: 1, maxLength: 2 }))
        .map(([opening, branches]) => `${opening}${branches.join('|')})`);
    const patterns = sequence(fc.oneof(atom, grouped(fc.oneof(atom, atom, grouped(atom)))));
    const texts = fc.string({ unit: fc.constantFrom(...'aaabb- \n\r\v'), maxLength: 8 });

    const property = fc.property(patterns, texts, (pattern, text) => {
      fc.pre(toNativePattern(pattern) !== undefined);
      const expected = RE2JS.compile(pattern).re2().findAllSubmatchIndex(text, -1) ?? [];
      expect(compileRegex(pattern).findAll(text)).toEqual(expected.map((match) => Array.from(match)));
    });
    fc.assert(property, seededRuns(2000));
  });
});
