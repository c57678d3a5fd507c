import { EXAMPLES } from './examples';
import { IMAGE, parseResources, renderTemplate, validate } from './testing';

it.each(EXAMPLES)('$name', ({ template, values, expected }) => {
  const resources = renderTemplate(template, values);
  expect(resources).toEqual(parseResources(expected));
  resources.filter(({ kind }) => kind !== 'Part').forEach(validate);
});

describe('fullname.unique', () => {
  const unique = (values: string) =>
    renderTemplate('name: {{ include "common.fullname.unique" . }}', values)[0]!.name;

  it('is repeatable, and changes with the values', () => {
    expect(unique('a: 1')).toMatch(/^blue-web-[\da-f]{7}$/);
    expect(unique('a: 1')).toBe(unique('a: 1'));
    expect(unique('a: 1')).not.toBe(unique('a: 2'));
  });

  it('keeps its seven characters within 63', () => {
    expect(unique(`fullnameOverride: ${'a'.repeat(70)}`)).toMatch(/^a{55}-[\da-f]{7}$/);
  });
});

it('does not carry overrides over to the values or to the next call', () => {
  const [, second] = renderTemplate(
    `{{ include "common.deployment" (list . "more") }}---{{ include "common.deployment" . }}
{{- define "more" }}spec: {template: {spec: {nodeSelector: {b: b}}}}{{ end }}`,
    `${IMAGE}nodeSelector: {a: a}`,
  );
  expect(second!.spec.template.spec.nodeSelector).toEqual({ a: 'a' });
});

it.each([
  ['{{ include "common.service" (list .Values) }}', 'common.service takes the top context first'],
  ['{{ include "common.service" (list . 80) }}', "value 'service' must be a map"],
  [
    '{{ include "common.secret" (list . "x") }}{{ define "x" }}a: [{{ end }}',
    "the overrides in 'x' are not a YAML map",
  ],
  ['{{ include "common.secret" (list . "absent") }}', 'absent'],
])('refuses %s', (template, message) => {
  expect(() => renderTemplate(template)).toThrow(message);
});
