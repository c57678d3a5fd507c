import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Complaint, Difference } from './complaint';

/** A template and what Helm makes of it. A case with neither result has not been recorded yet. */
export interface Case {
  template: string;
  /** As `include` returns it, so `<no value>` is still there. */
  output?: string;
  fails?: true;
  complaint?: Complaint;
  /** Not recorded: it is written into the table, and recording keeps it. */
  differs?: Difference;
}

export interface Table {
  /** The text of the chart's `values.yaml`. */
  values: string;
  cases: Case[];
}

export const TABLE_FOLDER = 'packages/helm/conformance';

export function tableFiles(folder: string): string[] {
  return readdirSync(folder)
    .filter((name) => name.endsWith('.json'))
    .sort()
    .map((name) => join(folder, name));
}

export function readTable(file: string): Table {
  return { values: '', ...JSON.parse(readFileSync(file, 'utf8')) };
}

/** One case a line, so that a changed result is a one-line diff. */
export function writeTable(file: string, { values, cases }: Table): void {
  const lines = cases.map((testCase) => `    ${JSON.stringify(testCase)}`).join(',\n');
  writeFileSync(file, `{\n  "values": ${JSON.stringify(values)},\n  "cases": [\n${lines}\n  ]\n}\n`);
}
