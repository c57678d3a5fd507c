import { selectPlans } from '@nx-manifests/releases';
import { renderRelease, whyUncached } from '@nx-manifests/render';
import { Workspace } from '@nx-manifests/workspace';
import { parseResources, REPOSITORY, validate } from './testing';

const workspace = new Workspace(REPOSITORY);
const plans = selectPlans(workspace);
const outcomes = plans.map((plan) => renderRelease(workspace, plan, { mode: 'return' }));

function resource(path: string) {
  const [environment, app, name] = path.split('/');
  const outcome = outcomes.find((each) => each.app === app && each.environment === environment)!;
  return parseResources(outcome.files!.get(`${name}.yaml`) ?? '')[0];
}

const podOf = (environment: string, app: string) =>
  resource(`${environment}/${app}/deployment-${app}`)!.spec.template.spec;

it('has six apps in three environments, all of them cached', () => {
  expect(plans).toHaveLength(18);
  expect(plans.map(whyUncached).filter(Boolean)).toEqual([]);
});

it.each(outcomes)('$label is valid and has no warning', ({ error, warnings, files }) => {
  expect({ error, warnings }).toEqual({ error: undefined, warnings: [] });
  expect([...files!.values()].flatMap(parseResources).filter(validate).length).toBeGreaterThan(1);
});

it("applies the platform's policy to its apps, and to no other", () => {
  const teams = ['storefront', 'catalog', 'billing', 'cache'].map(
    (app) => resource(`dev/${app}/deployment-${app}`)!.metadata.labels['example.com/team'],
  );
  expect(teams).toEqual(['web', 'search', 'payments', undefined]);
});

it.each([
  [
    'a patch',
    (env: string) => podOf(env, 'storefront').terminationGracePeriodSeconds,
    [undefined, undefined, 60],
  ],
  [
    "the platform's values",
    (env: string) => resource(`${env}/billing/deployment-billing`)!.spec.replicas,
    [1, 1, 2],
  ],
  [
    'a CronJob',
    (env: string) => resource(`${env}/billing/cronjob-billing`)?.kind,
    [undefined, 'CronJob', 'CronJob'],
  ],
  [
    'a setting, over plain YAML',
    (env: string) => resource(`${env}/quotas/resourcequota-shop`)!.spec.hard.pods,
    ['20', '20', '100'],
  ],
  ['a layer', (env: string) => podOf(env, 'catalog').containers[0].env[2].value, ['5', '5', '300']],
])('varies by environment with %s', (_name, read, expected) => {
  expect(['dev', 'staging', 'prod'].map(read)).toEqual(expected);
});

it('takes variables from a helper, from values, and from a file through tpl', () => {
  expect(podOf('prod', 'billing').containers[0].env).toEqual(
    expect.arrayContaining([
      { name: 'DATABASE_HOST', value: 'billing.postgres.example.com' },
      { name: 'PAYMENTS_SANDBOX', value: 'false' },
    ]),
  );
  expect(podOf('prod', 'notifications').containers[0].env).toContainEqual({
    name: 'SENDER',
    value: 'orders@shop.example.com',
  });
});
