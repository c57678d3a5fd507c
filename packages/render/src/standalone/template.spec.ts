import { chart, configMap, readTree, refusalOf, writeWorkspace } from '@nx-manifests/workspace/testing';
import { join } from 'node:path';
import { templateChart, writeWithin, type TemplateRequest } from './template';

const root = writeWorkspace({
  'nx-manifests.yaml': 'not: [read',
  'lib/Chart.yaml': chart('lib', { type: 'library', annotations: { 'nx-manifests/inherit': 'true' } }),
  'lib/values.yaml': 'a: inherited',
  'web/Chart.yaml': chart('web', { dependencies: ['../lib'] }),
  'web/layers/note.txt': 'seen',
  'web/templates/a.yaml': configMap(
    '{{ .Release.Name }}',
    'it: {{ .Values.a }}/{{ .Values.b }}/{{ .Values.lib.a }}/{{ .Files.Get "layers/note.txt" }}',
  ),
  'one.yaml': '{ a: one, b: one }',
});
const run = (request: Partial<TemplateRequest> = {}) =>
  templateChart({ chart: join(root, 'web'), releaseName: 'shop', namespace: 'default', ...request });
const printed = (value: string) =>
  `---\n# Source: web/templates/a.yaml\n${configMap('shop', `it: ${value}`)}`;

describe('template', () => {
  it('reads file:// dependencies in place, and knows no other rule of a workspace', () => {
    expect(run()).toBe(printed('//inherited/seen'));
  });

  it('lays --set over -f', () => {
    expect(run({ valuesFiles: [join(root, 'one.yaml')], set: ['b=flag'] })).toBe(
      printed('one/flag/inherited/seen'),
    );
  });

  it('writes to --output-dir', () => {
    const outputDirectory = writeWorkspace({});
    run({ outputDirectory });
    expect(readTree(outputDirectory)).toEqual({
      'web/templates/a.yaml': expect.stringContaining(printed('//inherited/seen')),
    });
  });

  it('writes nothing outside --output-dir', () => {
    const parent = writeWorkspace({});
    const files = new Map([[`${parent}/out/../a.yaml`, '']]);
    expect(refusalOf(() => writeWithin(`${parent}/out`, files))).toContain('lies outside --output-dir');
    expect(readTree(parent)).toEqual({});
  });

  it('refuses values that come without end', () => {
    expect(refusalOf(() => run({ valuesFiles: ['/dev/zero'] }))).toBe(
      'the file is larger than the limit of 64 MiB\n  /dev/zero',
    );
  });

  it('refuses a missing values file', () => {
    expect(refusalOf(() => run({ valuesFiles: ['gone.yaml'] }))).toBe(
      'there is no such values file\n  gone.yaml',
    );
  });
});
