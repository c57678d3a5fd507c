import { readdirSync, readFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { HANDLERS, VOLUME_SOURCES } from './choices';
import { placesOf, type Place } from './places';
import { TEXT_FIELDS, TEXT_MAPS, wantsText } from './text';

// The tables are compared with the type declarations of kubernetes-models.

const root = dirname(require.resolve('kubernetes-models'));
const files = (readdirSync(root, { recursive: true }) as string[]).filter(
  (file) => /(^|[\\/])v\d[\\/]\w+\.d\.ts$/.test(file) && !/^(apiextensions|auth|events)/.test(file),
);
const models = new Map<string, Map<string, { type: string }>>();
for (const file of files) {
  const [declaration] = readFileSync(join(root, file), 'utf8').split('export declare class');
  const fields = [...declaration.matchAll(/^ {4}"(\w+)"\??: (\{[^}]*\}|[^;\n]*)/gm)];
  const entries = fields.map(([, name, type]) => [name, { type }] as const);
  if (entries.length > 0) models.set(basename(file, '.d.ts'), new Map(entries));
}
const fieldsOf = (model: string) => [...models.get(model)!.keys()];
const written = [...models]
  .filter(
    ([model]) =>
      !/Status$|(?<!Match)Condition$|List$|^Event|^Node(System|Address|Config)|^ContainerState/.test(model),
  )
  .flatMap(([model, fields]) => [...fields].map(([name, { type }]) => ({ model, name, type })));

test('no field that is made text takes a number or a boolean in any kind', () => {
  const scalars = written.filter(({ type }) => /number|boolean|IntOrString|Quantity/.test(type));
  expect(scalars.length).toBeGreaterThan(150);
  expect(scalars.filter(({ name }) => TEXT_FIELDS.has(name) || TEXT_MAPS.has(name))).toEqual([]);
});

test('every text field is made text, unless its name has another meaning too', () => {
  const missed = written
    .filter(({ type }) => /^(string|Array<string>)$|\]: string;/.test(type))
    .filter(({ name }) => !TEXT_FIELDS.has(name) && !TEXT_MAPS.has(name));
  expect([...new Set(missed.map(({ name }) => name))].sort().join(' ')).toBe(
    'apiVersion controller deprecatedTopology failed health kind kubeletConfigKey resourceVersion revision status succeeded uid value values',
  );
});

test.each([
  ['apps/v1', 'spec.template.spec.tolerations.0.value', true],
  ['apps/v1', 'spec.template.spec.dnsConfig.options.0.value', true],
  ['apps/v1', 'spec.template.spec.containers.0.args.1', true],
  ['apps/v1', 'spec.replicas', false],
  ['v1', 'spec.selector.version', true],
  ['v1', 'spec.ports.0.targetPort', false],
  ['v1', 'items.0.spec.version', false],
  ['scheduling.k8s.io/v1', 'value', false],
  ['batch/v1', 'spec.podFailurePolicy.rules.0.onExitCodes.values.0', false],
  ['apiextensions.k8s.io/v1', 'spec.versions.0.schema.openAPIV3Schema.default.version', false],
  ['example.com/v1', 'metadata.labels.a', true],
  ['example.com/v1', 'spec.template.spec.containers.0.args.0', true],
  ['example.com/v1', 'spec.version', false],
  ['example.com/v1', 'data.port', false],
])('in %s, %s wants text: %s', (apiVersion, path, expected) => {
  const steps = path.split('.').map((step) => (/^\d/.test(step) ? Number(step) : step));
  expect(wantsText(apiVersion, steps)).toBe(expected);
});

test('the choices are complete', () => {
  expect(new Set(['name', ...VOLUME_SOURCES])).toEqual(new Set(fieldsOf('Volume')));
  const actions = [...models.get('Probe')!, ...models.get('LifecycleHandler')!];
  expect(new Set(HANDLERS)).toEqual(
    new Set(actions.filter(([, { type }]) => type.endsWith('Action')).map(([name]) => name)),
  );
});

test.each([
  ['v1', 'Pod'],
  ['v1', 'Service'],
  ['v1', 'ServiceAccount'],
  ['apps/v1', 'DaemonSet'],
  ['apps/v1', 'Deployment'],
  ['apps/v1', 'StatefulSet'],
  ['batch/v1', 'CronJob'],
  ['networking.k8s.io/v1', 'Ingress'],
])('the places of %s %s are its fields, and its named lists are lists', (apiVersion, kind) => {
  const check = (place: Place, model: string) => {
    for (const [name, inner] of place.fields) {
      const type = models.get(model)?.get(name)?.type ?? '';
      expect([model, name, type !== '', type.startsWith('Array<')]).toEqual([
        model,
        name,
        true,
        !!inner.list,
      ]);
      // A claim template's type is written inline.
      const innerModel = /V\d(\w+)/.exec(type)?.[1] ?? 'PersistentVolumeClaim';
      if (inner.list?.needs) expect(fieldsOf(innerModel)).toContain(inner.list.needs);
      check(inner.list?.entry ?? inner, innerModel);
    }
  };
  check(placesOf(apiVersion, kind)!, kind);
});
