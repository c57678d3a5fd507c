import fc from 'fast-check';
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { seededRuns } from '../tools/seeded-runs';
import { chartAt, configMap, copyingTarget, inheritedLibrary } from './support/charts';
import { TestWorkspace } from './support/nx-workspace';

const APPS = ['apps/web', 'apps/shop/chart'];
const SHOP_VALUES = 'apps/shop/chart/values.yaml';
const SHARED = ['a', 'b'];
const VALUES = [...APPS, 'libs/base'].flatMap((folder) =>
  ['dev', 'prod'].map((name) => `${folder}/values-${name}.yaml`),
);
const IGNORED = [...APPS.map((folder) => `${folder}/values-local.yaml`), 'env/dev/values.yaml'];
const SETTINGS = [
  null,
  'environments: { dev: {}, prod: {} }\n',
  'environments: { dev: {}, local: { extends: dev }, prod: { apps: [web] } }\n',
];

// Few sizes, so that earlier states come back and the cache has something to offer.
const size = fc.constantFrom('s', 'm', 'l');
const oneOf = <T>(choices: readonly T[]) => fc.constantFrom(...choices);
const kind = <K extends string>(name: K) => fc.constant(name);
const edit = fc.oneof(
  fc.tuple(
    kind('write'),
    oneOf([...VALUES, SHOP_VALUES, ...SHARED.map((name) => `shared/${name}/values.yaml`)]),
    size,
  ),
  fc.tuple(kind('write'), oneOf(IGNORED), size),
  fc.tuple(kind('delete'), oneOf([...VALUES, ...IGNORED, 'apps/web/data'])),
  fc.tuple(kind('link'), oneOf([...VALUES, ...IGNORED.slice(0, 2)]), oneOf(SHARED)),
  fc.tuple(kind('link folder'), oneOf(SHARED)),
  fc.tuple(kind('settings'), oneOf(SETTINGS)),
  fc.tuple(kind('branch'), oneOf(['main', 'other'])),
);
type Edit = typeof edit extends fc.Arbitrary<infer T> ? T : never;

function apply(workspace: TestWorkspace, step: Edit) {
  switch (step[0]) {
    case 'write':
      workspace.write({ [step[1]]: null });
      return workspace.write({ [step[1]]: `size: ${step[2]}\n` });
    case 'delete':
      return workspace.write({ [step[1]]: null });
    case 'link':
      return workspace.link(
        step[1],
        `${step[1].replace(/[^/]+$/, '').replace(/[^/]+/g, '..')}shared/${step[2]}/values.yaml`,
      );
    case 'link folder':
      return workspace.link('apps/web/data', `../../shared/${step[1]}`);
    case 'settings':
      return workspace.write({ 'nx-manifests.yaml': step[1] });
    case 'branch':
      workspace.commit();
      workspace.git('switch', step[1]);
  }
}

/** What the command renders in a copy that has no output and no cache. */
function freshRender(workspace: TestWorkspace, copy: TestWorkspace) {
  const sources = ['apps', 'libs', 'env', 'shared', 'nx-manifests.yaml', '.gitignore'];
  copy.write(Object.fromEntries([...sources, 'dist'].map((name) => [name, null])));
  for (const name of sources.filter((path) => workspace.has(path)))
    cpSync(join(workspace.root, name), join(copy.root, name), { recursive: true, verbatimSymlinks: true });
  expect(copy.cli('render')).toMatchObject({ status: 0 });
  return copy.tree('dist/manifests');
}

const runs = seededRuns(14);

test(
  'under the daemon, no series of edits leaves stale output, neither ours nor that of a neighbour',
  () => {
    const workspace = TestWorkspace.withNx({
      '.gitignore': 'node_modules\n.nx\ndist\nvalues-local.yaml\n/env\n',
      'libs/base/Chart.yaml': inheritedLibrary('base'),
      ...chartAt('apps/web', 'web', ['../../libs/base']),
      'apps/web/templates/config.yaml': configMap(
        'web',
        'print .Values.size (.Files.Get "data/values.yaml")',
      ),
      ...chartAt('apps/shop/chart', 'shop', ['../../../libs/base']),
      'apps/shop/project.json': JSON.stringify({
        name: 'shop',
        targets: { pack: copyingTarget(SHOP_VALUES, 'shop') },
      }),
      ...Object.fromEntries(SHARED.map((name) => [`shared/${name}/values.yaml`, `size: ${name}\n`])),
    });
    const copy = new TestWorkspace();
    workspace.env['NX_DAEMON'] = 'true';
    workspace.link('apps/web/values-prod.yaml', '../../shared/a/values.yaml');
    workspace.commit();
    workspace.git('branch', 'other');
    const runAll = () => workspace.nx('run-many', '-t', 'manifests', 'pack');
    runAll();

    // One long series: a new daemon for each case, as shrinking would need, takes too long.
    const done: Edit[] = [];
    for (const [step, settles] of fc.sample(fc.tuple(edit, fc.boolean()), runs)) {
      apply(workspace, step);
      done.push(step);
      const expected = {
        done,
        status: 0,
        manifests: freshRender(workspace, copy),
        pack: workspace.read(SHOP_VALUES),
      };
      // A second run leaves the daemon with a graph that it will keep.
      for (let run = 0; run < (settles ? 2 : 1); run++) {
        const { status, output } = runAll();
        const actual = { done, status: status && output, manifests: workspace.tree('dist/manifests') };
        expect({ ...actual, pack: workspace.read('dist/shop') }).toEqual(expected);
      }
    }
  },
  runs.numRuns * 30_000,
);
