import { posix } from 'node:path';
import { goFunction, type ByteString, type GoFunction } from '@nx-manifests/gotemplate';

function cleanPath(path: ByteString): ByteString {
  const normal = posix.normalize(path);
  return normal.length > 1 && normal.endsWith('/') ? normal.slice(0, -1) : normal;
}

function extensionOf(path: ByteString): ByteString {
  const dot = path.lastIndexOf('.');
  return dot > path.lastIndexOf('/') ? path.slice(dot) : '';
}

const base = goFunction(['string'], (path) => (path === '' ? '.' : posix.basename(path) || '/'));
const clean = goFunction(['string'], cleanPath);
const dir = goFunction(['string'], (path) => cleanPath(path.slice(0, path.lastIndexOf('/') + 1)));
const ext = goFunction(['string'], extensionOf);
const isAbs = goFunction(['string'], (path) => path.startsWith('/'));

/** The `os…` forms follow Helm on Linux everywhere, so that output does not depend on who renders it. */
export const pathFunctions: Record<string, GoFunction> = {
  base,
  clean,
  dir,
  ext,
  isAbs,
  osBase: base,
  osClean: clean,
  osDir: dir,
  osExt: ext,
  osIsAbs: isAbs,
};
