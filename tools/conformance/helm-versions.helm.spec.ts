// Each row is a statement in docs/helm-compatibility.md about a version of Helm that we do not follow.
import { helmOutput } from './chart-runner';
import { ourOutput } from './chart-table';

interface Row {
  readonly name: string;
  readonly files: Record<string, string>;
  readonly flags?: string[];
  /** Our result. Helm 4.1 must give it too, and so must each version that has no result of its own in the row. */
  readonly ours: string;
  readonly helm3?: string;
  readonly helm42?: string;
}

const REFUSED = 'refused';
const CHART = 'apiVersion: v2\nname: web\nversion: 1.0.0\n';
const PROD = ['-f', 'prod.yaml'];

const printing = (text: string) => ({ 'templates/a.yaml': `# ${text}` });
const own = (values: string, prod = '') => ({
  ...printing('{{ toJson .Values }}'),
  'values.yaml': values,
  'prod.yaml': prod,
});
/** Prints `key` of the subchart's values. */
const subchart = (key: string, defaults: string, parent = '', prod = '') => ({
  ...own(parent, prod),
  ...printing(`{{ toJson .Subcharts.db.Values.${key} }}`),
  'Chart.yaml': `${CHART}dependencies: [{name: db, version: 1.0.0}]`,
  'charts/db/Chart.yaml': CHART.replace('web', 'db'),
  'charts/db/values.yaml': defaults,
});
const withSchema = (values: string, ofA: object) => ({
  ...own(values),
  ...printing('accepted'),
  'values.schema.json': JSON.stringify({ properties: { a: ofA } }),
});
const prints = (text: string, results: Omit<Row, 'name' | 'files'>): Row => ({
  name: text,
  files: printing(text),
  ...results,
});
const hasApi = (version: string) => `{{ .Capabilities.APIVersions.Has "${version}" }}`;

const NULLS: Row[] = [
  {
    name: "null in a chart's own values",
    files: own('a: {b: null}'),
    ours: '{"a":{"b":null}}',
    helm42: '{"a":{}}',
  },
  {
    name: "null in a subchart's own values",
    files: subchart('a', 'a: {b: null}'),
    ours: '{"b":null}',
    helm3: '{}',
    helm42: '{}',
  },
  {
    name: "a parent's null over a subchart's default",
    files: subchart('a', 'a: {b: 1}', 'db: {a: {b: null}}'),
    ours: '{}',
    helm42: '{"b":1}',
  },
  {
    name: "the same, when an override sets another of the subchart's values",
    files: subchart('a', 'a: {b: 1}', 'db: {a: {b: null}}', 'db: {c: 1}'),
    flags: PROD,
    ours: '{}',
  },
  {
    name: "a parent's null over a subchart's global",
    files: subchart('global', 'global: {b: 1}', 'global: {b: null}'),
    ours: '{}',
    helm42: '{"b":1}',
  },
  {
    name: "an override's null over a null",
    files: own('a: {b: null}', 'a: {b: null}'),
    flags: PROD,
    ours: '{"a":{"b":null}}',
    helm3: '{"a":{}}',
  },
  {
    name: "an override's null over a default",
    files: own('a: {b: 1}', 'a: {b: null}'),
    flags: PROD,
    ours: '{"a":{}}',
  },
  {
    name: "an override's null over a subchart's default",
    files: subchart('a', 'a: {b: 1}', '', 'db: {a: {b: null}}'),
    flags: PROD,
    ours: '{}',
  },
  { name: '--set to null', files: own('a: 1'), flags: ['--set', 'a=null,b=null'], ours: '{"b":null}' },
  { name: 'null in a list', files: own('a: [null]'), ours: '{"a":[null]}' },
  { name: 'an empty map over a map', files: own('a: {b: 1}', 'a: {}'), flags: PROD, ours: '{"a":{"b":1}}' },
  {
    name: 'a null default that must be a string',
    files: withSchema('a: null', { type: 'string' }),
    ours: REFUSED,
    helm42: 'accepted',
  },
  {
    name: 'a null default that is required',
    files: withSchema('a: {b: null}', { required: ['b'] }),
    ours: 'accepted',
    helm42: REFUSED,
  },
];

const CAPABILITIES: Row[] = [
  prints('{{ .Capabilities.KubeVersion }}', { ours: 'v1.35.0', helm3: 'v1.32.0', helm42: 'v1.36.0' }),
  prints('{{ .Capabilities.HelmVersion.Version }}', { ours: 'v4.1.4', helm3: 'v3.17.2', helm42: 'v4.2.3' }),
  prints('{{ .Capabilities.KubeVersion.Version }}', {
    flags: ['--kube-version', '1.29'],
    ours: 'v1.29',
    helm3: 'v1.29.0',
  }),
  prints(hasApi('resource.k8s.io/v1'), { ours: 'true', helm3: 'false' }),
  prints(hasApi('autoscaling/v2beta2'), { ours: 'true', helm42: 'false' }),
];

const TEMPLATES: Row[] = [
  prints('{{ range 3 }}{{ . }}{{ end }}', { ours: '012', helm3: REFUSED }),
  prints('{{ mustToYaml 1 }}', { ours: '1', helm3: REFUSED }),
  prints('{{ mustToToml (dict "a" 1) | trim }}', { ours: REFUSED, helm42: 'a = 1' }),
  prints('[{{ .Chart.Nmae }}]', { ours: '[]', helm3: REFUSED }),
  prints('{{ toJson .Chart | fromJson | keys | has "Name" }}', { ours: 'true', helm3: 'false' }),
  prints('{{ semverCompare ">=1.2-0 <2" "1.3.0-gke.1" }}', { ours: 'true', helm3: 'false' }),
  prints('{{ semverCompare "!=1.0.0" "1.3.0-gke.1" }}', { ours: 'false', helm3: 'true' }),
  prints('{{ toToml (dict "a" 1e6) | trim }}', { ours: 'a = 1e+06', helm3: 'a = 1000000.0' }),
  prints('{{ (urlParse "http://a:1:2").host }}', { ours: 'a:1:2', helm42: REFUSED }),
];

const VALUES: Row[] = [
  { name: 'two documents of values', files: own('a: 1\n---\nb: 2'), ours: '{"a":1,"b":2}', helm3: '{"a":1}' },
  {
    name: '--set-json with an object',
    files: own(''),
    flags: ['--set-json', '{"a":1}'],
    ours: '{"a":1}',
    helm3: REFUSED,
  },
  { name: 'format', files: withSchema('a: x', { format: 'email' }), ours: 'accepted', helm3: REFUSED },
  {
    name: 'prefixItems',
    files: withSchema('a: [1]', { prefixItems: [{ type: 'string' }] }),
    ours: REFUSED,
    helm3: 'accepted',
  },
  { name: 'a list as items', files: withSchema('a: [1]', { items: [{}] }), ours: REFUSED, helm3: 'accepted' },
];

const OUTPUT: Row[] = [
  {
    name: 'the place of webhook configurations',
    files: { 'templates/a.yaml': 'kind: Certificate\n---\nkind: ValidatingWebhookConfiguration' },
    ours: 'kind: ValidatingWebhookConfiguration\nkind: Certificate',
    helm3: 'kind: Certificate\nkind: ValidatingWebhookConfiguration',
  },
  {
    name: 'white space at the end of a template',
    files: { 'templates/a.yaml': 'kind: Secret\ntext: |+\n  a \n\n', 'templates/b.yaml': 'kind: Service' },
    ours: 'kind: Secret\ntext: |+\n  a\nkind: Service',
    helm42: 'kind: Secret\ntext: |+\n  a \n\n\nkind: Service',
  },
];

function program(variable: string): string {
  const helm = process.env[variable];
  if (!helm) throw new Error(`set ${variable} to a Helm binary; tools/get-helm.mjs prints one`);
  return helm;
}

const withoutHeaders = (output: string | undefined) =>
  output?.replace(/^---\n# Source: .*\n(# )?/gm, '').trimEnd() ?? REFUSED;

it.each([...NULLS, ...CAPABILITIES, ...TEMPLATES, ...VALUES, ...OUTPUT])('$name', (row) => {
  const { flags, ours, helm3 = ours, helm42 = ours } = row;
  const files = { 'Chart.yaml': CHART, ...row.files };
  const run = (variable: string) => withoutHeaders(helmOutput(program(variable), files, flags));
  expect({
    ours: withoutHeaders(ourOutput(files, flags)),
    helm41: run('HELM'),
    helm3: run('HELM3'),
    helm42: run('HELM42'),
  }).toEqual({ ours, helm41: ours, helm3, helm42 });
});
