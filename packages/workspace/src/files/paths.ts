import { posix, relative, resolve, sep } from 'node:path';

// Workspace paths are relative to the root and use `/` on every system. The root itself is `.`.

export { childPath, isWithin, joinPath, leadsOutside as isOutsideWorkspace } from '@nx-manifests/helm';

export function toWorkspacePath(root: string, path: string): string {
  return relative(root, resolve(root, path)).split(sep).join('/') || '.';
}

/** The folders above `path`, nearest first, ending with the root. */
export function ancestorsOf(path: string): string[] {
  const parent = posix.dirname(path);
  return parent === path ? [] : [parent, ...ancestorsOf(parent)];
}

/** Whether Windows, macOS and Linux all accept it as one file name, and shells need no quoting for it. */
export function isPortableName(name: string): boolean {
  const isDeviceName = /^(con|prn|aux|nul|com\d|lpt\d)(\.|$)/i.test(name);
  return /^[\p{L}\p{N}][\p{L}\p{N}._-]*$/u.test(name) && !name.endsWith('.') && !isDeviceName;
}
