import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, openSync } from 'node:fs';
import { availableParallelism } from 'node:os';

export interface Command {
  readonly argv: readonly string[];
  readonly cwd?: string;
  /** The file that takes its standard output. */
  readonly output?: string;
  readonly env?: NodeJS.ProcessEnv;
}

/** Gives its standard output. */
export function run({ argv: [program = '', ...args], cwd, env }: Command): string {
  const result = spawnSync(program, args, {
    cwd,
    env: { ...process.env, ...env },
    encoding: 'utf8',
    maxBuffer: 2 ** 30,
  });
  if (result.status !== 0)
    throw new Error(`${program} ${args.join(' ')} failed:\n${result.stdout}${result.stderr}`);
  return result.stdout;
}

/** Runs as many commands at a time as there are cores. */
export async function runOnAllCores(commands: readonly Command[]): Promise<void> {
  const queue = commands.values();
  async function work(): Promise<void> {
    for (const { argv, cwd, output } of queue) {
      const descriptor = openSync(output!, 'w');
      const child = spawn(argv[0]!, argv.slice(1), { cwd, stdio: ['ignore', descriptor, 'ignore'] });
      closeSync(descriptor);
      const [status] = await once(child, 'exit');
      if (status !== 0) throw new Error(`${argv.join(' ')} failed`);
    }
  }
  await Promise.all(Array.from({ length: availableParallelism() }, work));
}

export function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1]! + sorted[sorted.length >> 1]!) / 2;
}

export interface Work {
  readonly act: () => unknown;
  /** Not timed. */
  readonly prepare?: () => void;
}

/** The median seconds of each piece of work. They take turns, so that a slow spell hits all alike. */
export async function medianSeconds(runs: number, ...works: Work[]): Promise<number[]> {
  const times = works.map((): number[] => []);
  for (let round = 0; round < runs; round++) {
    for (const [index, { act, prepare }] of works.entries()) {
      prepare?.();
      const start = performance.now();
      await act();
      times[index]!.push((performance.now() - start) / 1000);
    }
  }
  return times.map(median);
}
