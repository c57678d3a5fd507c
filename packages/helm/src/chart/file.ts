import type { ByteString } from '@nx-manifests/gotemplate';
import { HelmError } from '../error';
import { decodeFile } from '../yaml';
import { readingFile } from '../yaml/files';
import type { ChartFile } from './chart';

/** A file of a folder or an archive that has not been given its role in a chart yet. */
export interface Entry {
  readonly name: string;
  readonly path: string;
  read(): Buffer;
}

export function hasUtf16Mark(content: Buffer): boolean {
  return content.length >= 2 && [0xfffe, 0xfeff].includes(content.readUInt16BE(0));
}

/** Helm drops a UTF-8 byte-order mark from every file of a chart. */
function storedBytes(content: Buffer): ByteString {
  const hasMark = content[0] === 0xef && content[1] === 0xbb && content[2] === 0xbf;
  return content.toString('latin1', hasMark ? 3 : 0);
}

/** Like a stored file, but UTF-16 is read as the text that it is. */
export function sourceBytes(content: Buffer, file: string): ByteString {
  return hasUtf16Mark(content) ? readingFile(file, () => decodeFile(content)) : storedBytes(content);
}

function lazyFile(entry: Entry, decode: (content: Buffer, file: string) => ByteString): ChartFile {
  let bytes: ByteString | undefined;
  return { name: entry.name, path: entry.path, bytes: () => (bytes ??= decode(entry.read(), entry.path)) };
}

/** A file for `.Files`, which keeps its bytes. */
export function dataFile(entry: Entry): ChartFile {
  return lazyFile(entry, storedBytes);
}

/** A template or a schema. */
export function sourceFile(entry: Entry): ChartFile {
  return lazyFile(entry, sourceBytes);
}

export function checkFileSize(bytes: number, limitMib: number, file: string): void {
  if (bytes <= limitMib * 2 ** 20) return;
  const message = `the file is larger than the limit of ${limitMib} MiB`;
  throw new HelmError({ code: 'file-too-large', message, location: { file } });
}
