import { unlessFaulty } from '@nx-manifests/core';
import { renderPlan } from '@nx-manifests/render';
import { Workspace } from '@nx-manifests/workspace';
import fc from 'fast-check';
import { delimiter } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { parse, parseAllDocuments } from 'yaml';
import { seededRuns } from '../../../tools/seeded-runs';
import { planOf, render } from '../src/testing';
import { fluxInCluster } from './flux-api-server';
import { config, from, helmRelease, kustomization, repository, secret } from './flux-testing';

process.env['PATH'] = `${process.env['PROGRAMS']}${delimiter}${process.env['PATH']}`;

const FILES = {
  'values.yaml': 'a: { b: file, c: { d: file } }\ntop: file',
  lists: 'list: [file, file, file]\na: { list: [{ k: file }] }',
  documents: '# first\n---\nfirst: 1\n---\nsecond: 2\n',
  empty: '',
};
const TEXTS = {
  text: 'set',
  number: '12',
  flag: 'true',
  quoted: '"12"',
  items: '{x,y}',
  line: 'a\n',
  blank: '',
};
const PATHS =
  String.raw`top new a a.b a.new a.c.d a.c.new list list[0] list[2] a.list[0].k a.list[1].k a.x\.y`.split(
    ' ',
  );

const STORES = config('map', { ...FILES, ...TEXTS }) + secret('hidden', { ...FILES, ...TEXTS });

const store = fc.constantFrom(from('ConfigMap', 'map'), from('Secret', 'hidden'));
const entry = fc
  .tuple(
    store,
    fc.oneof(
      fc.record({ valuesKey: fc.constantFrom(...Object.keys(FILES), 'absent'), optional: fc.constant(true) }),
      {
        weight: 2,
        arbitrary: fc.record({
          valuesKey: fc.constantFrom(...Object.keys(TEXTS)),
          targetPath: fc.constantFrom(...PATHS),
        }),
      },
    ),
  )
  .map((parts) => Object.assign({}, ...parts));
const values = fc.constantFrom<object>(
  {},
  { top: 'own', a: { b: 'own', c: { d: 'own' } } },
  { list: ['own', 'own'], a: { list: [{ k: 'own', kept: 1 }] } },
  { top: 'own', list: ['own'], a: { b: 'own' } },
);

const dataIn = (text?: string) => text && (parseAllDocuments(text, { version: '1.1' })[0]!.toJS().data ?? {});

it('gives a chart the values that `flux debug helmrelease` shows', async () => {
  const specs = fc.sample(
    fc.record({ valuesFrom: fc.array(entry, { minLength: 1, maxLength: 4 }), values }),
    seededRuns(60),
  );
  const manifests = specs.map((spec, index) => helmRelease(`r${index}`, spec));
  const { root } = repository({ 'cluster/all.yaml': STORES + manifests.join('') });
  const workspace = new Workspace(root);
  const differences = [];
  for (const [index, spec] of specs.entries()) {
    const name = `r${index}`;
    const shown = await fluxInCluster(STORES + manifests[index], [
      'debug',
      'helmrelease',
      name,
      '--show-values',
    ]);
    const flux = shown && parse(shown, { version: '1.1' });
    const ours = dataIn(
      unlessFaulty(() => renderPlan(workspace, planOf(workspace, name)).resources[0]!.text),
    );
    if (!isDeepStrictEqual(ours, flux)) differences.push(JSON.stringify({ spec, ours, flux }));
  }
  expect(differences).toEqual([]);
});

it.each([
  ['the last entry, and then `substitute`', { A: 'map', B: 'map', C: 'two\nlines\n' }, true],
  ['a key that cannot name a variable', { A: 'map', C: 'map', 'not.a-name': 'x' }, false],
])('reads substituteFrom as `flux build` does: %s', async (_, data, isSound) => {
  const substituteFrom = [
    from('ConfigMap', 'vars'),
    from('Secret', 'absent', { optional: true }),
    from('Secret', 'vars'),
  ];
  const cluster =
    kustomization('apps', { postBuild: { substitute: { A: 'inline' }, substituteFrom } }) +
    config('vars', data) +
    secret('vars', { A: 'secret', B: 'secret' });
  const { root } = repository({
    'cluster/all.yaml': cluster,
    'apps/a.yaml': config('a', { all: '${A} ${B} ${C} ${D:=default}' }),
  });
  const flux = dataIn(
    await fluxInCluster(cluster, ['build', 'kustomization', 'apps', '--path', 'apps'], root),
  );
  expect(flux !== undefined).toBe(isSound);
  expect(dataIn(Object.values(render(root, 'apps-kustomization').files)[0])).toEqual(flux);
});
