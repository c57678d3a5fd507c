import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';

/** What real Helm prints for `helm template rel . FLAGS`; `undefined` where it refuses. */
export function helmOutput(
  helm: string,
  files: Record<string, string>,
  flags: string[] = [],
): string | undefined {
  const chart = mkdtempSync(join(tmpdir(), 'chart-'));
  try {
    for (const [path, text] of Object.entries(files)) {
      mkdirSync(dirname(join(chart, path)), { recursive: true });
      writeFileSync(join(chart, path), text);
    }
    const args = ['template', 'rel', '.', '--namespace', 'default', ...flags];
    const run = spawnSync(helm, args, { cwd: chart, encoding: 'utf8', timeout: 60_000 });
    if (run.error) throw run.error;
    return run.status === 0 ? run.stdout : undefined;
  } finally {
    rmSync(chart, { recursive: true, force: true });
  }
}
