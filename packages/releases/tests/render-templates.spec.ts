import { chart, configMap, type Files } from '@nx-manifests/workspace/testing';
import { render } from '../src/testing';

const places = (files: Files) =>
  render({ 'web/Chart.yaml': chart('web'), ...files }, 'web/default').warnings.map((text) =>
    text.split('\n', 2).join(''),
  );

it('warns of a random name in a test hook only if tests are included', () => {
  const files = {
    'web/templates/test.yaml':
      'apiVersion: v1\nkind: Pod\nmetadata:\n  name: t-{{ randAlpha 5 | lower }}\n  annotations: { helm.sh/hook: test }',
  };
  expect(places(files)).toEqual([]);
  expect(places({ ...files, 'web/nx-manifests.yaml': 'includeTests: true' })).toEqual([
    expect.stringMatching(/calls randAlpha +web.templates.test.yaml:4/),
  ]);
});

it('warns of text without effect in crds/, unless CRDs are left out', () => {
  const head = 'apiVersion: v1\nkind: A\nmetadata: { name: a }';
  const files = {
    'web/crds/a.yaml': `${head}\nspec: 1\nspec: 2\n---\n${head.replace('A', 'B')}\n...\nlost: 1\n`,
    'web/templates/a.yaml': configMap('a', 'b: c'),
  };
  expect(places(files)).toEqual([
    expect.stringMatching(/twice.* web.crds.a.yaml:5$/),
    expect.stringMatching(/ignored.* web.crds.a.yaml:11$/),
  ]);
  expect(places({ ...files, 'web/nx-manifests.yaml': 'includeCrds: false' })).toEqual([]);
});
