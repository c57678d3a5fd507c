import { isAbsolute } from '@nx-manifests/core';
import { posix } from 'node:path';
import { HelmError } from '../error';
import type { Entry } from './file';

const MEBIBYTE = 1024 * 1024;
/** Both limits are Helm's. */
const MAX_UNPACKED_BYTES = 100 * MEBIBYTE;
const MAX_FILE_BYTES = 5 * MEBIBYTE;
const MAX_NESTING = 20;

/** How much more an archive may unpack to. The archives inside it share this budget. */
export interface ArchiveBudget {
  bytes: number;
}

export function newArchiveBudget(): ArchiveBudget {
  return { bytes: MAX_UNPACKED_BYTES };
}

function refusal(file: string, message: string): HelmError {
  return new HelmError({ code: 'invalid-archive', message, location: { file } });
}

/** The files of a packaged chart, named relative to its top folder. Nothing is written to disk. */
export function unpackArchive(content: Buffer, path: string, budget = newArchiveBudget()): Entry[] {
  if (path.split('.tgz/').length > MAX_NESTING) {
    throw refusal(path, `archives are nested more than ${MAX_NESTING} deep`);
  }
  refuseLfsPointer(content, path);
  const entries = new Map<string, Entry>();
  for (const { written, data } of readTar(gunzip(content, path, budget), path)) {
    const [top, ...rest] = written.split(written.includes('\\') ? '\\' : '/');
    const name = posix.normalize(rest.join('/'));
    if (name === '.' || name.startsWith('..') || isAbsolute(name)) {
      throw refusal(path, `the entry '${written}' lies outside the chart's folder`);
    }
    if (data.length > MAX_FILE_BYTES) {
      throw refusal(path, `the entry '${written}' is larger than ${MAX_FILE_BYTES / MEBIBYTE} MiB`);
    }
    entries.set(name, { name, path: [path, top, name].join('/'), read: () => data });
  }
  return [...entries.values()];
}

/** A checkout without Git LFS holds a few lines of text in place of each large file. */
export function refuseLfsPointer(content: Buffer, path: string): void {
  if (!content.toString('latin1', 0, 64).startsWith('version https://git-lfs.github.com/spec/')) return;
  throw new HelmError({
    code: 'invalid-archive',
    message: 'this is a Git LFS pointer, not the packaged chart',
    location: { file: path },
    notes: ['run `git lfs pull` in the checkout that holds it'],
  });
}

function gunzip(content: Buffer, path: string, budget: ArchiveBudget): Buffer {
  const { gunzipSync } = require('node:zlib') as typeof import('node:zlib');
  try {
    const unpacked = gunzipSync(content, { maxOutputLength: Math.max(budget.bytes, 1) });
    budget.bytes -= unpacked.length;
    return unpacked;
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    throw code === 'ERR_BUFFER_TOO_LARGE'
      ? refusal(path, `the archive unpacks to more than ${MAX_UNPACKED_BYTES / MEBIBYTE} MiB`)
      : refusal(path, `not a packaged chart, or a damaged one: ${message}`);
  }
}

function readTar(content: Buffer, path: string): { written: string; data: Buffer }[] {
  // The tar parser would decompress a second layer of gzip by itself, which would bypass the size limit.
  if (content[0] === 0x1f && content[1] === 0x8b) throw refusal(path, 'the archive is compressed twice');
  const { Parser } = require('tar') as typeof import('tar');
  const found: { written: string; chunks: Buffer[] }[] = [];
  let fault: Error | undefined;
  const parser = new Parser({
    strict: true,
    zstd: false,
    onReadEntry(entry) {
      const chunks: Buffer[] = [];
      if (entry.type !== 'Directory') found.push({ written: entry.path, chunks });
      entry.on('data', (chunk) => chunks.push(chunk));
    },
  });
  parser.on('error', (error: Error) => (fault ??= error));
  parser.end(content);
  if (fault) throw refusal(path, `not a packaged chart, or a damaged one: ${fault.message}`);
  return found.map(({ written, chunks }) => ({ written, data: Buffer.concat(chunks) }));
}
