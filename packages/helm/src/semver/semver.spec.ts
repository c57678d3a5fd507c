import { parseConstraint, satisfies } from './index';

// The rules themselves are replayed from Helm in conformance/semver.json.
it.each([
  ['1.2.3', '^1.2', true],
  ['2.0.0', '^1.2', false],
  ['latest', '*', false],
  ['1.2.3', 'latest', false],
])('satisfies(%j, %j) is %s', (version, range, expected) => {
  expect(satisfies(version, range)).toBe(expected);
});

it('refuses a long range that fails at its end without backtracking through it', () => {
  expect(parseConstraint(`${'>=1   '.repeat(20_000)}!`)).toBeUndefined();
});
