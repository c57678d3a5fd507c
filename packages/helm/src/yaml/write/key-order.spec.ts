import { compareKeys } from './key-order';

// Each order is what Helm 4.1.4 prints for a dict with these keys: first with toYaml, then with toYamlPretty.
describe.each(
  [
    ['a zero inside a number is not a leading zero', 'a17 a105 a1005'],
    ['nor is one that follows other zeros of the number', 'a109 a1000 a1009'],
    ['zeros at the end make a number larger', 'x2 x20 x21 x200 x201'],
    ['leading zeros do not change a number', 'a005 a07 a0010'],
    ['of equal numbers, the one with fewer zeros is first', 'a0 a00 a1 a01 a001 a2 a02'],
    ['a dot starts a new number', 'v1.05 v1.7 v1.010'],
    ['a letter starts a new number', '1a05 1a7 1a010'],
    ['a zero against a letter depends on the function', 'a10b a1b', 'a1b a10b'],
  ].map(([rule, plain, pretty = plain]) => ({ rule, plain, pretty })),
)('$rule', ({ plain, pretty }) => {
  it.each([
    ['toYaml', plain, false],
    ['toYamlPretty', pretty, true],
  ])('%s gives %s', (_, order, isPretty) => {
    const keys = order.split(' ');
    const signs = keys.map((left) => keys.map((right) => Math.sign(compareKeys(left, right, isPretty))));
    expect(signs).toEqual(keys.map((_, left) => keys.map((_, right) => Math.sign(left - right))));
  });
});
