import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { writeFiles } from '../write-files';
import { readComplaint, type Complaint } from './complaint';

/** What real Helm prints for `helm template rel . FLAGS`; `undefined` where it refuses. */
export function helmOutput(
  helm: string,
  files: Record<string, string>,
  flags: string[] = [],
): string | undefined {
  return helmResult(helm, files, flags).output;
}

/** Either Helm's output or its complaint. */
export function helmResult(
  helm: string,
  files: Record<string, string>,
  flags: string[] = [],
): { output?: string; complaint?: Complaint } {
  const chart = mkdtempSync(join(tmpdir(), 'chart-'));
  try {
    writeFiles(chart, files);
    const args = ['template', 'rel', '.', '--namespace', 'default', ...flags];
    const run = spawnSync(helm, args, { cwd: chart, encoding: 'utf8', timeout: 60_000 });
    if (run.error) throw run.error;
    return run.status === 0 ? { output: run.stdout } : { complaint: readComplaint(run.stderr) };
  } finally {
    rmSync(chart, { recursive: true, force: true });
  }
}
