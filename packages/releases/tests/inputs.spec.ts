import type { Diagnostic } from '@nx-manifests/core';
import { inputMatcher, renderRelease, whyUncached, type PlanInputs } from '@nx-manifests/render';
import { Workspace } from '@nx-manifests/workspace';
import { chart, configMap, writeFiles, writeLinks, writeWorkspace } from '@nx-manifests/workspace/testing';
import fc from 'fast-check';
import { rmdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { seededRuns } from '../../../tools/seeded-runs';
import { selectPlans } from '../src/select';
import { planOf } from '../src/testing';
import { workspaces } from './generated-workspaces';

interface Rendered {
  readonly bytes?: string;
  readonly error?: Diagnostic;
  readonly inputs: PlanInputs;
}

const MARKS_PROJECT = /(Chart|nx-manifests)\.yaml$/;

function renderEverything(root: string): Map<string, Rendered> {
  const workspace = new Workspace(root);
  return new Map(
    selectPlans(workspace).map((plan) => {
      const { files, error } = renderRelease(workspace, plan, { mode: 'return' });
      expect(error?.code === 'internal' ? error : undefined).toBeUndefined();
      return [plan.outputDirectory, { bytes: files && [...files].join(), error, inputs: plan.inputs }];
    }),
  );
}

/** As git does, takes away the folders that a deletion leaves empty. */
function change(root: string, path: string, content: string | null): void {
  writeFiles(root, { [path]: content });
  try {
    for (let folder = dirname(path); content === null; folder = dirname(folder))
      rmdirSync(join(root, folder));
  } catch {
    // This folder holds something else.
  }
}

function check<T>(property: fc.IProperty<T>, runs: number): void {
  fc.assert(property, { ...seededRuns(runs), endOnFailure: true });
}

describe('generated workspaces', () => {
  const steps = fc.array(
    fc.noBias(fc.record({ file: fc.nat(), isExisting: fc.boolean(), content: fc.nat() })),
    {
      minLength: 8,
      maxLength: 8,
    },
  );

  it('have every file that changes a render among its inputs', () => {
    const seen = { edit: 0, addition: 0, deletion: 0 };
    const property = fc.property(workspaces, steps, ({ universe, files, links }, changes) => {
      const root = writeWorkspace(files);
      writeLinks(root, links);
      const state = new Map(Object.entries(files));
      let before = renderEverything(root);
      expect([...before].flatMap(([, { error }]) => error ?? [])).toEqual([]);

      for (const step of changes) {
        const paths = [...(step.isExisting ? state : universe).keys()];
        const path = paths[step.file % paths.length]!;
        const old = state.get(path) ?? null;
        const choices = [...universe.get(path)!, ...(path === 'nx-manifests.yaml' ? [] : [null])].filter(
          (each) => each !== old,
        );
        const content = choices[step.content % choices.length] as string | null;
        const kind = old === null ? 'addition' : content === null ? 'deletion' : 'edit';
        change(root, path, content);
        const after = renderEverything(root);

        for (const [output, now] of after) {
          const then = before.get(output);
          if (!then || then.bytes === now.bytes) continue;
          seen[kind]++;
          const matches = [then, now].map(({ inputs }) => inputMatcher(inputs)(path));
          // A file that makes or unmakes a project or an environment is an input on one side only.
          // Nx still renders again, since the target's declared inputs differ.
          const movesInputs =
            kind !== 'edit' &&
            (MARKS_PROJECT.test(path) || String(then.inputs.exclude) !== String(now.inputs.exclude));
          const isCovered = movesInputs ? matches.includes(true) : !matches.includes(false);
          if (!isCovered)
            throw new Error(`The ${kind} of ${path} changed ${output}; input before and after: ${matches}`);
        }

        // A workspace that stayed broken would hide what the next changes do.
        if ([...after.values()].some(({ error }) => error)) {
          change(root, path, old);
        } else {
          before = after;
          if (content === null) state.delete(path);
          else state.set(path, content);
        }
      }
      writeFiles(root, { '.': null });
    });
    check(property, 6);
    expect(Math.min(...Object.values(seen))).toBeGreaterThan(2);
  });

  it('render the same when all files that are not inputs change at once', () => {
    const property = fc.property(workspaces, fc.noBias(fc.nat()), ({ universe, files, links }, choice) => {
      const root = writeWorkspace(files);
      writeLinks(root, links);
      const workspace = new Workspace(root);
      const plans = selectPlans(workspace);
      const plan = plans[choice % plans.length]!;
      const expected = renderRelease(workspace, plan, { mode: 'return' });
      expect(expected.error).toBeUndefined();

      const isInput = inputMatcher(plan.inputs);
      [...universe].forEach(([path, contents], index) => {
        // Where files define the projects and environments, only their content may change.
        const mayComeAndGo = workspace.settings.environments && !MARKS_PROJECT.test(path);
        if (isInput(path) || !(mayComeAndGo || path in files)) return;
        const choices = [...contents.slice(1), ...(mayComeAndGo && path in files ? [null] : [])];
        if (choices.length > 0) change(root, path, choices[(choice + index) % choices.length] ?? null);
      });

      const changed = new Workspace(root);
      const again = planOf(changed, `${plan.release.name}/${plan.release.environment}`);
      const { error, files: output } = renderRelease(changed, again, { mode: 'return' });
      expect({ error, output }).toEqual({ output: expected.files });
      writeFiles(root, { '.': null });
    });
    check(property, 20);
  });
});

describe('which renders a file is an input of', () => {
  const root = writeWorkspace({
    'nx-manifests.yaml':
      'linkWorkspaceCharts: true\nenvironments: { dev: {}, prod: {}, eu: { extends: prod } }',
    'libs/base/Chart.yaml': chart('base', { type: 'library' }),
    'libs/base/layers/lib/job.yaml': '$from: [pod]',
    'libs/base/layers/lib/pod.yaml': 'kind: Pod',
    'libs/base/layers/lib/unused.yaml': 'kind: Pod',
    'libs/service/Chart.yaml': chart('service', { dependencies: ['../base'] }),
    'libs/service/apps/a/nx-manifests.yaml': 'chart: ../..',
    'libs/service/apps/b/nx-manifests.yaml': 'chart: ../..',
    'libs/cache/Chart.yaml': chart('cache', { type: 'library' }),
    'apps/cron/Chart.yaml': chart('cron', { dependencies: ['../../libs/base'] }),
    'apps/cron/layers/cron.yaml': '$from: [job]',
    'apps/web/Chart.yaml': chart('web', {
      dependencies: [{ name: 'cache', version: '1.x', repository: 'oci://registry.invalid' }],
    }),
    'shared/logo.txt': '',
  });
  writeLinks(root, { 'apps/web/logo.txt': '../../shared/logo.txt' });
  const plans = selectPlans(new Workspace(root));
  const everywhere = (...apps: string[]) => apps.flatMap((app) => [`${app}/dev`, `${app}/prod`, `${app}/eu`]);
  const inProd = (...apps: string[]) => apps.flatMap((app) => [`${app}/prod`, `${app}/eu`]);

  it.each<[string, string[]]>([
    ['nx-manifests.yaml', everywhere('cron', 'web', 'a', 'b')],
    ['env/prod/values.yml', inProd('cron', 'web', 'a', 'b')],
    ['libs/base/templates/_new.tpl', everywhere('cron', 'a', 'b')],
    ['libs/base/values-prod.yaml', inProd('cron', 'a', 'b')],
    ['libs/base/values.eu.yml', ['cron/eu', 'a/eu', 'b/eu']],
    ['libs/base/env/dev/anything.txt', ['cron/dev', 'a/dev', 'b/dev']],
    ['libs/base/layers/policy.yaml', everywhere('cron', 'a', 'b')],
    ['libs/base/layers/lib/pod.yaml', everywhere('cron')],
    ['libs/base/layers/prod/lib/pod.edn', inProd('cron')],
    ['libs/base/layers/lib/unused.yaml', []],
    ...['l', 'layer', 'layers-old', 'logs', '.hidden'].map((folder): [string, string[]] => [
      `libs/base/${folder}/data.txt`,
      everywhere('cron', 'a', 'b'),
    ]),
    ['libs/service/apps/a/values.yaml', everywhere('a')],
    ['libs/service/apps/a/values-dev.yaml', ['a/dev']],
    ['libs/cache/templates/_x.tpl', everywhere('web')],
    ['apps/web/charts/db-1.0.0.tgz', everywhere('web')],
    ['shared/logo.txt', everywhere('web')],
    ['README.md', []],
    ['dist/manifests/dev/web/configmap-web.yaml', []],
  ])('%s', (path, expected) => {
    const affected = plans.filter(({ inputs }) => inputMatcher(inputs)(path));
    expect(affected.map(({ release }) => `${release.name}/${release.environment}`)).toEqual(expected);
  });
});

describe('a render that is not cached', () => {
  const web = {
    'repo/web/Chart.yaml': chart('web'),
    'repo/web/values-prod.yaml': '',
    'repo/web/values-dev.yaml': '',
  };
  const library = chart('lib', { type: 'library' });

  it.each([
    [{}, undefined],
    [{ 'repo/web/env/prod/secrets.yaml': 'a: b' }, 'it reads web/env/prod/secrets.yaml'],
    [{ 'repo/web/env/dev/secrets.yaml': 'a: b' }, undefined],
    [{ 'repo/web/files/secrets.prod.yml': 'a: b' }, undefined],
    [{ 'repo/web/templates/secrets.yaml': configMap('a') }, undefined],
    [{ 'repo/web/values-prod.yaml': 'a: ENC[AES256_GCM,data:eA==]' }, 'it reads web/values-prod.yaml'],
    [{ 'repo/web/nx-manifests.yaml': 'typo: 1' }, 'it has an error'],
    [
      { 'repo/web/Chart.yaml': chart('web', { dependencies: ['../../lib'] }), 'lib/Chart.yaml': library },
      'it reads ../lib, outside the workspace',
    ],
    [
      {
        'repo/web/Chart.yaml': chart('web', { dependencies: ['../node_modules/lib'] }),
        'repo/node_modules/lib/Chart.yaml': library,
      },
      'it reads node_modules/lib, which Nx does not hash',
    ],
  ])('%j: %s', (files, reason) => {
    const workspace = new Workspace(join(writeWorkspace({ ...web, ...files }), 'repo'));
    expect(whyUncached(planOf(workspace, 'web/prod'))).toBe(reason);
  });

  it('reads secrets through a link', () => {
    const root = writeWorkspace({ 'web/Chart.yaml': chart('web'), 'vault/secrets.yaml': 'a: b' });
    writeLinks(root, { 'env/prod/values.yaml': '../../vault/secrets.yaml' });
    expect(whyUncached(planOf(new Workspace(root)))).toBe('it reads env/prod/values.yaml');
  });
});
