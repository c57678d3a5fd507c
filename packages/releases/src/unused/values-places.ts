import { childPath, unlessFaulty } from '@nx-manifests/core';
import type { ValuesPlace, WorkspaceFiles } from '@nx-manifests/workspace';
import { posix } from 'node:path';

/** A file that has the shape of a values pattern, with the names that stand in it for `{env}` and `{app}`. */
export interface ShapedFile {
  readonly file: string;
  readonly env?: string;
  readonly app?: string;
}

/** Every file that a place would match for any environment and app, known or not. */
export function filesShapedLike(files: WorkspaceFiles, place: ValuesPlace): ShapedFile[] {
  const shape = shapeOf(place);
  let paths = ['.'];
  for (const segment of place.split('/')) {
    const isOpen = segment.includes('{') || /\.ya?ml$/.test(segment);
    paths = paths.flatMap((directory) =>
      isOpen
        ? namesIn(files, directory).map((name) => childPath(directory, name))
        : childPath(directory, segment),
    );
  }
  return paths.flatMap((file) => {
    const found = shape.exec(file);
    return found && unlessFaulty(() => files.isFile(file)) ? { file, ...found.groups } : [];
  });
}

export function shapeOf(place: ValuesPlace): RegExp {
  const seen = new Set<string>();
  const source = place
    .replace(/[.*+?^$()[\]|\\]|\{(?!env\}|app\})|(?<!\{env|\{app)\}/g, '\\$&')
    .replace(/\.ya?ml$/, '.ya?ml')
    .replace(/\{(env|app)\}/g, (_, name: string) =>
      seen.has(name) ? `\\k<${name}>` : (seen.add(name), `(?<${name}>[^/]+)`),
    );
  return new RegExp(`^${source}$`);
}

/** The files in the folders that a place gives each environment, as in `env/prod/`. */
export function filesBeside(files: WorkspaceFiles, place: ValuesPlace): string[] {
  const folder = posix.dirname(place);
  if (!folder.includes('{env}') || folder.includes('{app}')) return [];
  // Here `{app}` stands for any name.
  return filesShapedLike(files, `${folder}/{app}`).map(({ file }) => file);
}

function namesIn(files: WorkspaceFiles, directory: string): string[] {
  return (unlessFaulty(() => files.list(directory)) ?? [])
    .map(({ name }) => name)
    .filter((name) => !name.startsWith('.'));
}
