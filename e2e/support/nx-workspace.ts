import { spawnSync } from 'node:child_process';
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';

export const CHECKOUT = join(__dirname, '../..');

export interface CommandResult {
  readonly status: number | null;
  /** Standard output, then standard error. */
  readonly output: string;
}

export interface NxRun extends CommandResult {
  /** The render tasks, such as `web:manifests-prod`, by what became of them. */
  readonly rendered: string[];
  readonly cached: string[];
  readonly failed: string[];
  /** Every task that ran or came from the cache. */
  readonly all: string[];
}

type Files = Record<string, string | null>;

const created: TestWorkspace[] = [];

afterAll(() => {
  for (const workspace of created.splice(0)) workspace.remove();
});

/** A temporary git repository in which real commands run. */
export class TestWorkspace {
  readonly root = realpathSync(mkdtempSync(join(tmpdir(), 'nx-manifests-e2e-')));
  readonly env: NodeJS.ProcessEnv = {
    ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^(NX_|npm_|GITHUB_)/i.test(name))),
    NX_DAEMON: 'false',
    NX_NO_CLOUD: 'true',
    NX_TUI: 'false',
    NX_CACHE_DIRECTORY: join(this.root, '.nx/cache'),
    NX_WORKSPACE_DATA_DIRECTORY: join(this.root, '.nx/workspace-data'),
    FORCE_COLOR: '0',
  };

  constructor(files: Files = {}) {
    created.push(this);
    this.write({ '.gitignore': 'node_modules\n.nx\ndist\n', ...files });
    this.git('init', '--initial-branch=main');
  }

  /** With this checkout's Nx and plugin linked in, which spares an installation. */
  static withNx(files: Files): TestWorkspace {
    const workspace = new TestWorkspace({
      'package.json': '{ "name": "e2e", "private": true }',
      'nx.json': '{ "plugins": ["nx-manifests/plugin"], "analytics": false }',
      ...files,
    });
    mkdirSync(join(workspace.root, 'node_modules'));
    symlinkSync(join(CHECKOUT, 'node_modules/nx'), join(workspace.root, 'node_modules/nx'), 'junction');
    symlinkSync(CHECKOUT, join(workspace.root, 'node_modules/nx-manifests'), 'junction');
    return workspace;
  }

  /** `null` deletes. */
  write(files: Files): void {
    for (const [name, content] of Object.entries(files)) {
      const path = join(this.root, name);
      if (content === null) rmSync(path, { recursive: true, force: true });
      else {
        mkdirSync(dirname(path), { recursive: true });
        writeFileSync(path, content);
      }
    }
  }

  /** Makes a symbolic link, or points one elsewhere. */
  link(path: string, target: string): void {
    mkdirSync(dirname(join(this.root, path)), { recursive: true });
    rmSync(join(this.root, path), { force: true });
    symlinkSync(target, join(this.root, path));
  }

  /** The text of every file below a folder, by its path from there. */
  tree(folder: string): Record<string, string> {
    if (!this.has(folder)) return {};
    const paths = readdirSync(join(this.root, folder), { recursive: true, encoding: 'utf8' }).sort();
    const files = paths.filter((path) => statSync(join(this.root, folder, path)).isFile());
    return Object.fromEntries(files.map((path) => [path, this.read(join(folder, path))]));
  }

  /** What each rendered `configMap` shows, by `<env>/<app>`. */
  shown(): Record<string, string> {
    const entries = Object.entries(this.tree('dist/manifests')).flatMap(([path, text]) => {
      const value = /shown: "(.*)"/.exec(text)?.[1];
      return value === undefined ? [] : [[dirname(path), value]];
    });
    return Object.fromEntries(entries);
  }

  read(file: string): string {
    return readFileSync(join(this.root, file), 'utf8');
  }

  has(path: string): boolean {
    return existsSync(join(this.root, path));
  }

  run(program: string, ...args: string[]): CommandResult {
    const { status, stdout, stderr } = spawnSync(program, args, {
      cwd: this.root,
      env: this.env,
      encoding: 'utf8',
    });
    return { status, output: stdout + stderr };
  }

  /** Like `run`, for steps that must work. */
  succeed(program: string, ...args: string[]): string {
    const { status, output } = this.run(program, ...args);
    if (status !== 0) throw new Error(`${[program, ...args].join(' ')} failed:\n${output}`);
    return output;
  }

  git(...args: string[]): string {
    return this.succeed('git', '-c', 'user.name=test', '-c', 'user.email=test@example.com', ...args);
  }

  commit(): void {
    this.git('add', '--all');
    this.git('commit', '--message=Change', '--allow-empty');
  }

  cli(...args: string[]): CommandResult {
    return this.run(process.execPath, join(CHECKOUT, 'build/cli.js'), ...args);
  }

  /** What ran is read from the record that Nx keeps of its last run. */
  nx(...args: string[]): NxRun {
    const record = '.nx/cache/run.json';
    this.write({ [record]: null });
    const result = this.run(process.execPath, this.nxScript(), ...args);
    type Task = { taskId: string; status: number; cacheStatus: string };
    const tasks: Task[] = this.has(record) ? JSON.parse(this.read(record)).tasks : [];
    const renders = tasks.filter(({ taskId }) => /:manifests-/.test(taskId));
    const ids = (isWanted: (task: Task) => boolean): string[] =>
      renders
        .filter(isWanted)
        .map(({ taskId }) => taskId)
        .sort();
    return {
      ...result,
      all: tasks.map(({ taskId }) => taskId).sort(),
      rendered: ids(({ status, cacheStatus }) => status === 0 && cacheStatus === 'cache-miss'),
      cached: ids(({ cacheStatus }) => cacheStatus !== 'cache-miss'),
      failed: ids(({ status }) => status !== 0),
    };
  }

  nxScript(): string {
    return join(this.root, 'node_modules/nx', JSON.parse(this.read('node_modules/nx/package.json')).bin.nx);
  }

  remove(): void {
    if (this.env['NX_DAEMON'] === 'true') this.nx('daemon', '--stop');
    rmSync(this.root, { recursive: true, force: true });
  }
}
