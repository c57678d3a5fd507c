import { decodeFile, toText, YamlError, type FileSystem } from '@nx-manifests/helm';
import type { LayerFiles } from '@nx-manifests/layers';
import { closeSync, fstatSync, openSync, readFileSync, readSync } from 'node:fs';
import { isSystemError, WorkspaceError } from '../error';

const MAX_FILE_MIB = 64;

/** `shownAs` is the name for messages. */
export function readFileIfPresent(path: string, shownAs: string): Buffer | undefined {
  let descriptor: number | undefined;
  try {
    descriptor = openSync(path, 'r');
    const stats = fstatSync(descriptor);
    if (stats.size > MAX_FILE_MIB * 2 ** 20) {
      const message = `the file is larger than the limit of ${MAX_FILE_MIB} MiB`;
      throw new WorkspaceError({ code: 'file-too-large', message, location: { file: shownAs } });
    }
    if (!stats.isFile()) return readFileSync(descriptor);
    // One byte more than expected shows whether the file has grown; `readFileSync` would ask its size again.
    const content = Buffer.allocUnsafe(stats.size + 1);
    const length = readSync(descriptor, content, 0, content.length, 0);
    return length === stats.size ? content.subarray(0, length) : readFileSync(descriptor);
  } catch (error) {
    if (isSystemError(error, 'ENOENT', 'ENOTDIR', 'EISDIR', 'ELOOP')) return undefined;
    throw error;
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

/** A text file in any encoding that editors mark. */
export function readText(files: FileSystem, file: string): string | undefined {
  const buffer = files.read(file);
  try {
    return buffer && toText(decodeFile(buffer));
  } catch (error) {
    if (!(error instanceof YamlError)) throw error;
    throw new WorkspaceError({
      code: 'encoding',
      message: error.message,
      location: { file, line: error.line },
    });
  }
}

export function layerFilesOf(files: FileSystem): LayerFiles {
  return { list: (directory) => files.list(directory), readText: (file) => readText(files, file) };
}
