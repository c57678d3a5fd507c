import { AWKWARD, awkwardChart, REFUSED } from './awkward';
import { layerFiles, templateFiles } from './scenarios';
import { IMAGE, renderFiles, validate } from './testing';

function render(...input: Parameters<typeof awkwardChart>) {
  const { values, files } = awkwardChart(...input);
  return Object.values(renderFiles(values, files));
}

it.each(AWKWARD)('$name', (awkward) => {
  const [templated, layered] = [templateFiles, layerFiles].map((filesOf) =>
    Object.fromEntries(render(awkward, filesOf).map((resource) => [resource.kind, resource])),
  );
  expect(awkward.read(templated!)).toEqual(awkward.expected);
  expect(layered).toEqual(templated);
  Object.values(templated!).forEach(validate);
});

it.each(REFUSED)('refuses $name', (refused) => {
  expect(() => render(refused, templateFiles)).toThrow(refused.message);
  expect(() => render(refused, layerFiles)).toThrow(refused.message);
});

describe('a Job that is a pre-install hook', () => {
  const VALUES = `${IMAGE}serviceAccount: {create: true}\n`;
  const OWN_ACCOUNT = 'spec: {template: {spec: {serviceAccountName: own}}}';
  const withOverrides = (text: string) => ({
    'templates/job.yaml': `{{ include "common.job" (list . "more") }}{{ define "more" }}${text}{{ end }}`,
  });

  it('is refused when its overrides make it one', () => {
    const files = withOverrides('metadata: {annotations: { {{ include "common.hook" "pre-install" }} }}');
    expect(() => renderFiles(VALUES, files)).toThrow("the app's account does not exist");
  });

  it.each([
    withOverrides(OWN_ACCOUNT),
    { 'layers/job.yaml': '$from: [job]\n$def: {serviceAccountName: own}' },
  ])('may get another account from %j', (files) => {
    const job = renderFiles(`${VALUES}job: {hook: pre-install}`, files)['job-blue-web.yaml']!;
    expect(job.spec.template.spec.serviceAccountName).toBe('own');
  });
});

it("keeps a job document's own appName beside a disruption budget", () => {
  const files = renderFiles(`${IMAGE}podDisruptionBudget: {maxUnavailable: 1}`, {
    'layers/job.yaml': '$from: [job]\n$def: {appName: migrate}',
  });
  expect(files['job-blue-web.yaml']!.spec.template.metadata.labels['app.kubernetes.io/name']).toBe('migrate');
});

it.each([templateFiles, layerFiles])('lets a lone Job use the keys of other resources in %p', (filesOf) => {
  const files = renderFiles(`${IMAGE}service: billing\npodDisruptionBudget: true`, filesOf(['job']));
  expect(files['job-blue-web.yaml']!.spec.template.metadata.labels['app.kubernetes.io/name']).toBe('web');
});
