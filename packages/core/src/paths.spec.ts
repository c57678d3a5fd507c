import { childPath, isWithin, joinPath, leadsOutside } from './paths';

it.each([
  ['.', 'a/b', 'a/b'],
  ['a', './b/', 'a/b'],
  ['a/b', '../../../c', '../c'],
  ['a', '..', '.'],
  ['a', '/b//c', '/b/c'],
  ['a', 'C:/b', 'C:/b'],
  ['/', 'a', '/a'],
])('joins %s and %s', (directory, path, expected) => {
  expect(joinPath(directory, path)).toBe(expected);
});

it.each([
  ['a', 'a', true],
  ['a/b', 'a', true],
  ['a', 'a/b', false],
  ['ab', 'a', false],
  ['..a', '.', true],
  ['../a', '.', false],
  ['/a', '/', true],
])('finds %s within %s: %s', (path, directory, expected) => {
  expect(isWithin(path, directory)).toBe(expected);
});

it.each(['..', '../a', '/a', 'D:/a'])('takes %s to lead outside', (path) => {
  expect(leadsOutside(path)).toBe(true);
});

it('makes a prefix of an empty name', () => {
  expect([childPath('.', ''), childPath('a', '')]).toEqual(['', 'a/']);
});
