import { escapeGlob, globMatcher } from '@nx-manifests/workspace';
import fc from 'fast-check';
import { joinGlobs } from './join-globs';

it.each([
  [['env/dev/a.yaml', 'env/dev/a.yml', 'env/prod/a.yaml', 'env/prod/a.yml'], ['env/{dev,prod}/a.{yaml,yml}']],
  [['a/values-{x,y}.yaml', 'a/values.{x,y}.yaml'], ['a/values{-,.}{x,y}.yaml']],
  [
    ['env/dev/a.yaml', 'env/prod/b.yaml'],
    ['env/dev/a.yaml', 'env/prod/b.yaml'],
  ],
  [
    ['a/{x,{y,z}}', 'a/{w,{y,z}}'],
    ['a/{x,{y,z}}', 'a/{w,{y,z}}'],
  ],
])('joins %j as %j', (globs, joined) => {
  expect(joinGlobs(globs)).toEqual(joined);
});

it('matches the same files as before', () => {
  const name = fc.constantFrom('a', 'b', 'a-b', 'a.b', '.a', '-a', 'a,b', '[a]', '{a}', 'a b');
  const path = fc.array(name, { minLength: 2, maxLength: 2 }).map((names) => names.join('/'));
  const glob = fc.oneof(
    path.map(escapeGlob),
    name.map((folder) => `${escapeGlob(folder)}/*`),
  );
  fc.assert(
    fc.property(
      fc.uniqueArray(glob, { maxLength: 12 }),
      fc.array(path, { minLength: 20 }),
      (globs, paths) => {
        expect(paths.filter(globMatcher(joinGlobs(globs)))).toEqual(paths.filter(globMatcher(globs)));
      },
    ),
    { seed: 1, numRuns: 300 },
  );
});
