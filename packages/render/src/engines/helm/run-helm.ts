import { DiagnosticError, runProgram } from '@nx-manifests/core';
import {
  readTemplateOutput,
  toBytes,
  yamlOfFile,
  type ByteString,
  type Chart,
  type ChartFile,
  type Dict,
  type DocumentWatch,
  type RenderedDocument,
  type RenderRequest,
} from '@nx-manifests/helm';
import { baseValuesPath, type SetEntry } from '@nx-manifests/workspace';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { flagName } from '../../chart/user-values';

export interface HelmInvocation {
  readonly root: string;
  readonly request: RenderRequest;
  /** `request.values` before the `--set` family, whose types a values file cannot carry. */
  readonly fileValues: Dict;
  readonly flags: readonly SetEntry[];
  readonly includeCrds: boolean;
}

/** Renders with the user's Helm, from a copy of the planned chart, so Helm too reads only the plan. */
export function renderWithHelm(invocation: HelmInvocation, watch: DocumentWatch): RenderedDocument[] {
  const { root, request, fileValues } = invocation;
  // Only its owner can enter the folder, and decrypted overrides travel through a pipe.
  const stage = mkdtempSync(join(tmpdir(), 'nx-manifests-'));
  try {
    const archive = packChart(request.chart, stage);
    const input = Buffer.from(yamlOfFile(fileValues, request.chart.path), 'latin1');
    const result = runProgram('helm', helmArguments(invocation, archive), { cwd: root, input });
    if (!result) throw new DiagnosticError({ code: 'helm-missing', message: 'helm is not on PATH' });
    if (!result.succeeded) {
      const notes = result.stderr
        .split('\n')
        .filter((line) => line.trim() && !line.startsWith('Use --debug'));
      throw new DiagnosticError({ code: 'helm-failed', message: 'Helm could not render the chart', notes });
    }
    return readTemplateOutput(
      result.stdout.toString('latin1'),
      (source) => fileOf(request.chart, source),
      watch,
    );
  } finally {
    rmSync(stage, { recursive: true, force: true });
  }
}

function helmArguments({ request, flags: setFlags, includeCrds }: HelmInvocation, chart: string): string[] {
  const flags: [string, readonly (string | undefined)[] | undefined][] = [
    ['namespace', [request.namespace]],
    ['kube-version', [request.kubeVersion]],
    ['api-versions', request.apiVersions],
    ['values', ['-']],
  ];
  const options = flags.flatMap(([flag, values = []]) =>
    values.flatMap((value) => (value ? `--${flag}=${value}` : [])),
  );
  return [
    'template',
    ...options,
    ...setFlags.map(({ flag, text }) => `${flagName(flag)}=${text}`),
    ...(request.skipSchemaValidation ? ['--skip-schema-validation'] : []),
    ...(includeCrds ? ['--include-crds'] : []),
    '--',
    request.releaseName,
    chart,
  ];
}

/** An archive, since in a folder Helm would apply the app's `.helmignore` to its libraries' files too. */
function packChart(chart: Chart, stage: string): string {
  const entries = entriesOf(chart, 'chart');
  for (const [name, content] of entries) {
    mkdirSync(dirname(join(stage, name)), { recursive: true });
    writeFileSync(join(stage, name), content, 'latin1');
  }
  const { create } = require('tar') as typeof import('tar');
  const file = join(stage, 'chart.tgz');
  create(
    { file, cwd: stage, sync: true, gzip: { level: 1 } },
    entries.map(([name]) => name),
  );
  return file;
}

function entriesOf(chart: Chart, folder: string): [string, ByteString][] {
  const files = [...chart.files, ...chart.templates, ...(chart.schema ? [chart.schema] : [])];
  return [
    [`${folder}/Chart.yaml`, toBytes(chartYaml(chart))],
    [`${folder}/values.yaml`, yamlOfFile(chart.values, baseValuesPath(chart.path))],
    ...files.map((file): [string, ByteString] => [`${folder}/${file.name}`, file.bytes()]),
    ...chart.subcharts.flatMap((subchart, index) =>
      entriesOf(subchart, `${folder}/charts/${String(index).padStart(4, '0')}`),
    ),
  ];
}

function chartYaml({ metadata }: Chart): string {
  const { dependenciesFile: _, dependencies, ...fields } = metadata;
  const declared = dependencies.map(({ importValues, ...dependency }) => ({
    ...dependency,
    'import-values': importValues.length > 0 ? importValues : undefined,
  }));
  return JSON.stringify({ ...fields, dependencies: declared.length > 0 ? declared : undefined });
}

/** The file behind a name such as `web/charts/db/templates/service.yaml`. */
function fileOf(chart: Chart, source: string): ChartFile | undefined {
  const name = source.slice(source.indexOf('/') + 1);
  const own = [...chart.templates, ...chart.files].find((file) => file.name === name);
  const [, alias] = /^charts\/([^/]+)\//.exec(name) ?? [];
  if (own || !alias) return own;
  const declared =
    chart.metadata.dependencies.find((dependency) => dependency.alias === alias)?.name ?? alias;
  const subchart = chart.subcharts.find(({ metadata }) => metadata.name === declared);
  return subchart && fileOf(subchart, name.slice('charts/'.length));
}
