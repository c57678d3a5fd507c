import { childPath, isWithin, unlessFaulty } from '@nx-manifests/core';
import { globMatcher, TOOL_FOLDERS, type Workspace } from '@nx-manifests/workspace';

/** The files that a glob from the workspace's root matches. A glob with no wildcard gives its path, present or not. */
export function pathsMatching({ files, settings }: Workspace, glob: string): string[] {
  const parts = glob.split('/');
  const firstWild = parts.findIndex((part) => /[*?[{]/.test(part.replace(/\\./g, '')));
  const start = (firstWild < 0 ? parts : parts.slice(0, firstWild)).join('/').replace(/\\(.)/g, '$1') || '.';
  if (firstWild < 0) return [start];
  const matches = globMatcher([glob]);
  const below = (folder: string, depth: number): string[] =>
    (unlessFaulty(() => files.list(folder)) ?? []).flatMap(({ name, isDirectory }) => {
      const path = childPath(folder, name);
      if (TOOL_FOLDERS.has(name) || isWithin(path, settings.output)) return [];
      if (isDirectory) return depth > 1 ? below(path, depth - 1) : [];
      return matches(path) ? path : [];
    });
  return below(start, glob.includes('**') ? Infinity : parts.length - firstWild);
}
