import { DiagnosticError, isSystemError, type FileSystem } from '@nx-manifests/core';
import { checkFileSize, decodeFile, toText, YamlError } from '@nx-manifests/helm';
import type { LayerFiles } from '@nx-manifests/layers';
import { closeSync, fstatSync, openSync, readSync } from 'node:fs';

const MAX_FILE_MIB = 64;
const PIECE_BYTES = 2 ** 16;

/** `shownAs` is the name for messages. */
export function readFileIfPresent(path: string, shownAs: string): Buffer | undefined {
  let descriptor: number | undefined;
  try {
    descriptor = openSync(path, 'r');
    return readOpenFile(descriptor, shownAs);
  } catch (error) {
    if (isSystemError(error, 'ENOENT', 'ENOTDIR', 'EISDIR', 'ELOOP')) return undefined;
    throw error;
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

/** Reads to the end, which for a pipe or a growing file is not where its size says. */
export function readOpenFile(descriptor: number, shownAs: string): Buffer {
  const stats = fstatSync(descriptor);
  checkFileSize(stats.size, MAX_FILE_MIB, shownAs);
  const pieces: Buffer[] = [];
  // One byte more than expected shows whether the file has grown, and so spares a second call.
  for (let wanted = stats.size + 1, total = 0; ; wanted = PIECE_BYTES) {
    const piece = Buffer.allocUnsafe(wanted);
    const length = readSync(descriptor, piece);
    if (total === 0 && length === stats.size && stats.isFile()) return piece.subarray(0, length);
    if (length === 0) return Buffer.concat(pieces);
    pieces.push(Buffer.from(piece.subarray(0, length)));
    checkFileSize((total += length), MAX_FILE_MIB, shownAs);
  }
}

/** A text file in any encoding that editors mark. */
export function readText(files: FileSystem, file: string): string | undefined {
  const buffer = files.read(file);
  try {
    return buffer && toText(decodeFile(buffer));
  } catch (error) {
    if (!(error instanceof YamlError)) throw error;
    throw new DiagnosticError({
      code: 'encoding',
      message: error.message,
      location: { file, line: error.line },
    });
  }
}

export function layerFilesOf(files: FileSystem): LayerFiles {
  return { list: (directory) => files.list(directory), readText: (file) => readText(files, file) };
}
