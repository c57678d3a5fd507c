import {
  readTemplateOutput,
  stringifyYaml,
  type Chart,
  type Dict,
  type RenderedDocument,
  type RenderRequest,
} from '@nx-manifests/helm';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { WorkspaceError } from '../error';
import { runProgram } from '../run-program';
import type { Overrides } from './overrides';

export interface HelmInvocation {
  readonly root: string;
  readonly request: RenderRequest;
  /** `request.values` before the `--set` family, whose types a values file cannot carry. */
  readonly fileValues: Dict;
  readonly overrides: Overrides;
  readonly includeCrds: boolean;
}

/** Renders with the user's Helm, from a copy of the planned chart, so Helm too reads only the plan. */
export function renderWithHelm(invocation: HelmInvocation): RenderedDocument[] {
  const { root, request, fileValues } = invocation;
  // Only its owner can enter the folder, and decrypted overrides travel through a pipe.
  const stage = mkdtempSync(join(tmpdir(), 'nx-manifests-'));
  try {
    stageChart(request.chart, stage);
    const input = Buffer.from(stringifyYaml(fileValues), 'latin1');
    const result = runProgram('helm', helmArguments(invocation, stage), { cwd: root, input });
    if (!result) throw new WorkspaceError({ code: 'helm-missing', message: 'helm is not on PATH' });
    if (!result.succeeded) {
      const notes = result.stderr
        .split('\n')
        .filter((line) => line.trim() && !line.startsWith('Use --debug'));
      throw new WorkspaceError({ code: 'helm-failed', message: 'Helm could not render the chart', notes });
    }
    return readTemplateOutput(result.stdout.toString('latin1'), (source) => pathOf(request.chart, source));
  } finally {
    rmSync(stage, { recursive: true, force: true });
  }
}

function helmArguments({ request, overrides, includeCrds }: HelmInvocation, chart: string): string[] {
  const flags: [string, readonly (string | undefined)[] | undefined][] = [
    ['namespace', [request.namespace]],
    ['kube-version', [request.kubeVersion]],
    ['api-versions', request.apiVersions],
    ['values', ['-']],
    ['set', overrides.set],
    ['set-string', overrides.setString],
    ['set-json', overrides.setJson],
    ['set-literal', overrides.setLiteral],
    ['set-file', overrides.setFile],
  ];
  const options = flags.flatMap(([flag, values = []]) =>
    values.flatMap((value) => (value ? `--${flag}=${value}` : [])),
  );
  return [
    'template',
    ...options,
    ...(includeCrds ? ['--include-crds'] : []),
    '--',
    request.releaseName,
    chart,
  ];
}

function stageChart(chart: Chart, directory: string): void {
  const write = (name: string, content: string, encoding: BufferEncoding = 'latin1'): void => {
    mkdirSync(dirname(join(directory, name)), { recursive: true });
    writeFileSync(join(directory, name), content, encoding);
  };
  const files = [...chart.files, ...chart.templates, ...(chart.schema ? [chart.schema] : [])];
  // The loader has applied .helmignore already.
  for (const file of files) if (file.name !== '.helmignore') write(file.name, file.bytes());
  write('Chart.yaml', chartYaml(chart), 'utf8');
  write('values.yaml', stringifyYaml(chart.values));
  chart.subcharts.forEach((subchart, index) => {
    stageChart(subchart, join(directory, 'charts', String(index).padStart(4, '0')));
  });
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
function pathOf(chart: Chart, source: string): string {
  const name = source.slice(source.indexOf('/') + 1);
  const own = [...chart.templates, ...chart.files].find((file) => file.name === name);
  const [, alias] = /^charts\/([^/]+)\//.exec(name) ?? [];
  if (own || !alias) return own?.path ?? source;
  const declared =
    chart.metadata.dependencies.find((dependency) => dependency.alias === alias)?.name ?? alias;
  const subchart = chart.subcharts.find(({ metadata }) => metadata.name === declared);
  return subchart ? pathOf(subchart, name.slice('charts/'.length)) : source;
}
