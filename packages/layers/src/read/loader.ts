import { baseName, childPath, isWithin, joinPath, remembered, unlessFaulty } from '@nx-manifests/core';
import type { LayerFiles } from '../api';
import { LayerError } from '../error';
import { toDocument, type Document, type ParsedFile } from '../model/document';
import type { SourceFile } from '../model/position';
import { readEdn } from './edn/read';
import { readYaml } from './yaml/read';

export const EXTENSIONS = ['yaml', 'yml', 'edn'];

/** Names that start with a dot are ignored, since editors use them for lock files and backups. */
const LAYER_FILE = /^([^.].*)\.(?:yaml|yml|edn)$/is;

/** A layer file's name without its extension; nothing for any other file. */
export function layerName(fileName: string): string | undefined {
  return LAYER_FILE.exec(fileName)?.[1];
}

/** Lists and parses layer files, each once, for any number of apps and environments. */
export class LayerLoader {
  private readonly listings = new Map<string, ReadonlyMap<string, readonly string[]>>();
  private readonly parsedFiles = new Map<string, ParsedFile>();
  private readonly documentFiles = new Map<string, readonly Document[]>();
  private readonly folders = new Map<string, boolean>();
  private latestResult?: { readonly key: string; readonly value: unknown };

  constructor(readonly files: LayerFiles) {}

  /** Drops what is known of a file or folder that was changed, added or removed. */
  forget(changedPath: string): void {
    this.latestResult = undefined;
    const changed = joinPath('.', changedPath);
    for (const cache of [this.folders, this.listings, this.parsedFiles, this.documentFiles]) {
      for (const path of cache.keys()) {
        if (isWithin(path, changed) || isWithin(changed, path)) cache.delete(path);
      }
    }
  }

  /** Frees what was parsed from a folder. Unlike `forget`, it takes no longer the more is known. */
  unload(directory: string): void {
    if (!this.folders.delete(directory) && !this.listings.has(directory)) return;
    this.listings.delete(directory);
    for (const { name, isDirectory } of unlessFaulty(() => this.files.list(directory)) ?? []) {
      const path = childPath(directory, name);
      if (isDirectory) this.unload(path);
      this.parsedFiles.delete(path);
      this.documentFiles.delete(path);
    }
  }

  /** A cache of one result. It is reused while the key is the same and no file has changed. */
  latest<T>(key: string, compute: () => T): T {
    if (this.latestResult?.key !== key) this.latestResult = { key, value: compute() };
    return this.latestResult.value as T;
  }

  hasFolder(directory: string): boolean {
    return remembered(this.folders, directory, () => this.files.list(directory) !== undefined);
  }

  /** The names of the layer files in a folder, sorted. */
  namesIn(directory: string): string[] {
    return [...this.listing(directory).keys()].sort();
  }

  /** The path of the layer file with this name, whichever extension it has. */
  find(directory: string, name: string): string | undefined {
    const [file, rival] = this.listing(directory).get(name) ?? [];
    if (file === undefined) return undefined;
    // A plan's inputs are case-sensitive globs, so they would miss this file.
    if (!EXTENSIONS.includes(file.slice(file.lastIndexOf('.') + 1))) {
      const message = "a layer file's extension must be in lower case";
      throw new LayerError({ code: 'invalid-file-name', message, location: { file } });
    }
    if (rival === undefined) return file;
    throw new LayerError({
      code: 'ambiguous-file',
      message: `${baseName(file)} and ${baseName(rival)} have the same name; keep one of them`,
      location: { file },
    });
  }

  source(path: string): SourceFile {
    const text = this.files.readText(path);
    if (text === undefined) {
      throw new LayerError({
        code: 'missing-file',
        message: 'the file cannot be read',
        location: { file: path },
      });
    }
    return { path, text: text.replace(/^\uFEFF/, '').replace(/\r\n?/g, '\n') };
  }

  parse(path: string): ParsedFile {
    return remembered(this.parsedFiles, path, () =>
      (/\.edn$/i.test(path) ? readEdn : readYaml)(this.source(path)),
    );
  }

  documents(path: string): readonly Document[] {
    return remembered(this.documentFiles, path, () => {
      const { nodes, keywords } = this.parse(path);
      return nodes.map((node) => toDocument(node, keywords));
    });
  }

  private listing(directory: string): ReadonlyMap<string, readonly string[]> {
    return remembered(this.listings, directory, () => {
      const paths = new Map<string, string[]>();
      for (const entry of this.files.list(directory) ?? []) {
        const name = entry.isDirectory ? undefined : layerName(entry.name);
        if (name) paths.set(name, [...(paths.get(name) ?? []), childPath(directory, entry.name)].sort());
      }
      return paths;
    });
  }
}
