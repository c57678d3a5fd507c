import { unlessFaulty } from '@nx-manifests/core';
import { globMatcher, type WorkspaceFiles } from '@nx-manifests/workspace';
import { posix } from 'node:path';

/** The fields that we read of `project.json`, `package.json` and `lerna.json`. */
interface ProjectFile {
  readonly name?: unknown;
  readonly nx?: { readonly name?: unknown };
  readonly workspaces?: string[] | { readonly packages?: string[] };
  readonly packages?: string[];
}

/** The name that a `project.json` or `package.json` gives its project. */
export function declaredName(files: WorkspaceFiles, file: string): string | undefined {
  const fileName = posix.basename(file);
  if (fileName !== 'project.json' && fileName !== 'package.json') return undefined;
  const content = readLeniently(files, file);
  // The root package is a project only if it asks to be.
  if (file === 'package.json' && !content?.nx && !files.isFile('project.json')) return undefined;
  const name = content?.nx?.name ?? content?.name;
  if (typeof name === 'string') return name;
  return fileName === 'project.json' ? posix.basename(posix.dirname(file)) : undefined;
}

/** The folders in which Nx finds a project with no plugin's help. */
export function declaredRoots(files: WorkspaceFiles, configFiles: readonly string[]): Set<string> {
  const named = (name: string): string[] => configFiles.filter((file) => posix.basename(file) === name);
  const packages = named('package.json');
  const rootPackage = readLeniently(files, 'package.json');
  const isMember = memberMatcher(files, rootPackage);
  const members = packages.filter((file) => (file === 'package.json' ? !!rootPackage?.nx : isMember(file)));
  return new Set([...named('project.json'), ...members].map(posix.dirname));
}

/** Whether a `package.json` belongs to the package manager's workspaces. */
function memberMatcher(files: WorkspaceFiles, rootPackage?: ProjectFile): (file: string) => boolean {
  const { workspaces } = rootPackage ?? {};
  const lerna = readLeniently(files, 'lerna.json');
  const patterns = [
    Array.isArray(workspaces) ? workspaces : workspaces?.packages,
    pnpmPackages(files),
    lerna && (lerna.packages?.length ? lerna.packages : ['packages/*']),
  ]
    .flat()
    .filter((pattern) => typeof pattern === 'string');
  const toFile = (pattern: string): string =>
    posix.join(pattern.replace(/^!|\/package\.json$/g, ''), 'package.json');
  const included = patterns.filter((pattern) => !pattern.startsWith('!'));
  const isIncluded = globMatcher(
    (included.length === 0 && patterns.length > 0 ? ['**'] : included).map(toFile),
  );
  const isExcluded = globMatcher(patterns.filter((pattern) => pattern.startsWith('!')).map(toFile));
  return (file) => isIncluded(file) && !isExcluded(file);
}

function pnpmPackages(files: WorkspaceFiles): string[] | undefined {
  const text = readText(files, 'pnpm-workspace.yaml');
  if (!text) return undefined;
  const document = (require('yaml') as typeof import('yaml')).parseDocument(text);
  return document.errors.length > 0 ? undefined : (document.toJS() as ProjectFile | null)?.packages;
}

function readLeniently(files: WorkspaceFiles, file: string): ProjectFile | undefined {
  const text = readText(files, file);
  if (!text) return undefined;
  try {
    return JSON.parse(text) as ProjectFile;
  } catch {
    // Nx allows comments, and reports a broken file itself.
    const { parse } = require('jsonc-parser') as typeof import('jsonc-parser');
    return parse(text) as ProjectFile | undefined;
  }
}

function readText(files: WorkspaceFiles, file: string): string | undefined {
  return unlessFaulty(() => files.read(file))?.toString();
}
