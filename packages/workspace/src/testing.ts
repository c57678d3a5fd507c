// What tests need to set up a workspace on disk. Importing this file registers a Jest hook.
import { diagnosticOf, formatDiagnostic } from '@nx-manifests/core';
import {
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, relative, sep } from 'node:path';
import { stringify } from 'yaml';

/** Contents by path from a workspace's root. */
export type Files = Record<string, string | Buffer>;

const created: string[] = [];

afterAll(() => {
  for (const directory of created.splice(0)) rmSync(directory, { recursive: true, force: true });
});

/** Writes the files to a new temporary folder, which is removed after the tests. */
export function writeWorkspace(files: Files): string {
  const root = realpathSync(mkdtempSync(join(tmpdir(), 'nx-manifests-')));
  created.push(root);
  writeFiles(root, files);
  return root;
}

/** Adds or overwrites files. `null` deletes a file or a folder. */
export function writeFiles(root: string, files: Record<string, string | Buffer | null>): void {
  for (const [path, content] of Object.entries(files)) {
    const file = join(root, path);
    if (content === null) {
      rmSync(file, { recursive: true, force: true });
    } else {
      mkdirSync(dirname(file), { recursive: true });
      writeFileSync(file, content);
    }
  }
}

/** Adds symbolic links, each with its target as `ln -s` takes it. */
export function writeLinks(root: string, links: Record<string, string>): void {
  for (const [path, target] of Object.entries(links)) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    symlinkSync(target, join(root, path));
  }
}

/** The text of every file below a folder, hidden ones too, by sorted path. */
export function readTree(directory: string): Record<string, string> {
  const paths = readdirSync(directory, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => relative(directory, join(entry.parentPath, entry.name)).replaceAll(sep, '/'));
  return Object.fromEntries(paths.sort().map((path) => [path, readFileSync(join(directory, path), 'utf8')]));
}

export interface ChartFields {
  readonly type?: 'application' | 'library';
  readonly version?: string;
  /** A string is the path of a `file://` dependency that is named after its folder. */
  readonly dependencies?: readonly (string | Record<string, unknown>)[];
  readonly annotations?: Record<string, string>;
}

/** The text of a `Chart.yaml`. */
export function chart(name: string, { dependencies, ...fields }: ChartFields = {}): string {
  return stringify({
    apiVersion: 'v2',
    name,
    version: '1.0.0',
    ...fields,
    dependencies: dependencies?.map((dependency) =>
      typeof dependency === 'string'
        ? { name: dependency.split('/').at(-1), version: '*', repository: `file://${dependency}` }
        : dependency,
    ),
  });
}

/** The text of a ConfigMap. The lines of `body` go under `data`, and start on line 6. */
export function configMap(name: string, body = ''): string {
  const head = `apiVersion: v1\nkind: ConfigMap\nmetadata:\n  name: ${name}\n`;
  return body === '' ? head : `${head}data:\n${body.trimEnd().replace(/^/gm, '  ')}\n`;
}

/** The text of the error that `action` throws. */
export function refusalOf(action: () => unknown): string {
  try {
    action();
  } catch (error) {
    return formatDiagnostic(diagnosticOf(error));
  }
  throw new Error('Nothing was refused.');
}

export function lines(...texts: string[]): string {
  return texts.join('\n');
}
