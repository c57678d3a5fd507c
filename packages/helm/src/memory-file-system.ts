import { childPath, type DirectoryEntry, type FileSystem } from '@nx-manifests/core';

/** Files held by their paths. A folder exists where a file lies in it. */
export class MemoryFileSystem implements FileSystem {
  readonly files: Map<string, string | Buffer>;

  constructor(files: Readonly<Record<string, string | Buffer>>) {
    this.files = new Map(Object.entries(files));
  }

  list(directory: string): DirectoryEntry[] | undefined {
    const prefix = childPath(directory, '');
    const isDirectory = new Map<string, boolean>();
    for (const path of this.files.keys()) {
      if (!path.startsWith(prefix)) continue;
      const [name = '', ...rest] = path.slice(prefix.length).split('/');
      isDirectory.set(name, rest.length > 0);
    }
    const names = [...isDirectory.keys()].sort();
    return names.length ? names.map((name) => ({ name, isDirectory: !!isDirectory.get(name) })) : undefined;
  }

  read(file: string): Buffer | undefined {
    const content = this.files.get(file);
    return typeof content === 'string' ? Buffer.from(content) : content;
  }
}
