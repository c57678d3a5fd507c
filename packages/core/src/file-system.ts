export interface DirectoryEntry {
  readonly name: string;
  /** What a symbolic link leads to, not the link itself. */
  readonly isDirectory: boolean;
}

/**
 * All charts are read through this interface. Paths use `/` and are normalised. They may be relative to a
 * root that only the implementation knows. The implementation also follows symbolic links, and refuses loops
 * of them.
 */
export interface FileSystem {
  /** Sorted by name; `undefined` where there is no such folder. */
  list(directory: string): readonly DirectoryEntry[] | undefined;
  /** `undefined` where there is no such file. */
  read(file: string): Buffer | undefined;
}
