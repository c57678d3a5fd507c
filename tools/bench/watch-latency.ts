import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { setTimeout as delay } from 'node:timers/promises';
import { appNames, ENVIRONMENTS } from './generate';
import { median } from './measure';

const PAUSE_BETWEEN_SAVES_MS = 1000;

/** The median seconds from saving one app's template until all its environments are written. */
export async function watchLatency(cli: string, root: string, saves: number): Promise<number> {
  const child = spawn(process.execPath, [cli, 'watch'], { cwd: root, stdio: ['ignore', 'ignore', 'pipe'] });
  const lines = createInterface({ input: child.stderr })[Symbol.asyncIterator]();
  async function expectLine(text: string): Promise<void> {
    const { value = '' } = (await lines.next()) as { value?: string };
    if (!value.includes(text)) throw new Error(`watch printed '${value}' instead of '${text}'`);
  }

  const times: number[] = [];
  try {
    await expectLine('Watching');
    for (const app of appNames(saves)) {
      await delay(PAUSE_BETWEEN_SAVES_MS);
      const start = performance.now();
      const template = `{{- include "common.configMap" (list . "saved") }}{{ define "saved" }}data: { at: "${start}" }{{ end }}`;
      writeFileSync(join(root, 'apps', app, 'templates/configmap.yaml'), template);
      for (const name of ENVIRONMENTS) await expectLine(`(${name}): ~configmap`);
      times.push((performance.now() - start) / 1000);
    }
  } finally {
    child.kill('SIGINT');
    await once(child, 'exit');
  }
  return median(times);
}
