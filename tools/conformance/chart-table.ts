import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import * as helm from '@nx-manifests/helm';
import { parse, stringify } from 'yaml';
import type { Complaint, Difference } from './complaint';

/** A whole chart, the flags of `helm template`, and what Helm makes of them. */
export interface ChartCase {
  name?: string;
  /** By path within the chart. If the table has a file with the same path, this one is used. */
  files?: Record<string, string>;
  flags?: string[];
  output?: string;
  fails?: true;
  complaint?: Complaint;
  /** Not recorded: it is written into the table, and recording keeps it. */
  differs?: Difference;
}

export interface ChartTable {
  files: Record<string, string>;
  cases: ChartCase[];
}

export const CHART_TABLE_FOLDER = 'packages/helm/conformance/charts';

const LIST = { type: 'string', multiple: true } as const;
const SWITCH = { type: 'boolean' } as const;
const FLAGS = {
  values: { ...LIST, short: 'f' },
  set: LIST,
  'set-string': LIST,
  'set-json': LIST,
  'set-literal': LIST,
  'set-file': LIST,
  'show-only': LIST,
  'api-versions': LIST,
  'kube-version': { type: 'string' },
  'include-crds': SWITCH,
  'skip-tests': SWITCH,
  'no-hooks': SWITCH,
  'is-upgrade': SWITCH,
  'skip-schema-validation': SWITCH,
} as const;

export function chartTableFiles(folder: string): string[] {
  return readdirSync(folder).map((name) => join(folder, name));
}

export function readChartTable(file: string): ChartTable {
  return parse(readFileSync(file, 'utf8')) as ChartTable;
}

export function writeChartTable(file: string, table: ChartTable): void {
  writeFileSync(file, stringify(table, { lineWidth: 0, singleQuote: true, aliasDuplicateObjects: false }));
}

/** What we print for `helm template rel . FLAGS`; `undefined` where we refuse. */
export function ourOutput(chartFiles: Record<string, string>, args: string[] = []): string | undefined {
  const result = ourResult(chartFiles, args);
  return typeof result === 'string' ? result : undefined;
}

/** Either our output or our error. */
export function ourResult(chartFiles: Record<string, string>, args: string[] = []): string | helm.HelmError {
  const files = new helm.MemoryFileSystem(chartFiles);
  const flags = parseArgs({ args, options: FLAGS }).values;
  try {
    const fromFiles = (flags.values ?? []).map((path) => helm.parseValues(files.read(path)!, path));
    const setFlags = {
      set: flags.set,
      setString: flags['set-string'],
      setJson: flags['set-json'],
      setLiteral: flags['set-literal'],
      setFile: flags['set-file'],
    };
    const request = {
      chart: new helm.ChartLoader(files).load('.'),
      values: helm.applySetFlags(fromFiles.reduce(helm.mergeValues, new Map()), setFlags, (path) =>
        files.read(path),
      ),
      releaseName: 'rel',
      namespace: 'default',
      kubeVersion: flags['kube-version'],
      apiVersions: flags['api-versions'],
      isUpgrade: flags['is-upgrade'],
      skipSchemaValidation: flags['skip-schema-validation'],
    };
    const options = {
      includeCrds: flags['include-crds'],
      skipTests: flags['skip-tests'],
      noHooks: flags['no-hooks'],
      showOnly: flags['show-only'],
    };
    return helm.toText(helm.templateCommandOutput(request, options));
  } catch (error) {
    if (error instanceof helm.HelmError) return error;
    throw error;
  }
}
