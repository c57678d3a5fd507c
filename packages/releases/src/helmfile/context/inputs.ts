import {
  childPath,
  isWithin,
  joinPath,
  leadsOutside,
  toWorkspacePath,
  unlessFaulty,
  type Diagnostic,
  type DirectoryEntry,
} from '@nx-manifests/core';
import { shellPattern, toBytes, toText, type Value } from '@nx-manifests/helm';
import { escapeGlob, globIn, plainAddress, readText, type Workspace } from '@nx-manifests/workspace';
import { resolve } from 'node:path';
import { checkoutOf, ownCheckout, pathInCheckout } from '../../declared/repositories';
import type { Root } from '../../declared/root';
import { known, Skip } from './unknown';

const GLOB = /[*?[]/;
const ADDRESS = /^(\w+::|[a-z][a-z\d+.-]+:\/\/)/i;
/** `git::https://host/repository.git@folder/file?ref=v1` */
const IN_REPOSITORY = /^(?:git::)?(\w+:\/\/(?:[^/]*@)?[^@?]+?)(?:@|\/\/)([^?]*)(?:\?(.*))?$/;

export function isAddress(written: string): boolean {
  return ADDRESS.test(written);
}

/** The reader's only way to files and variables. It notes all that is read or looked for. */
export class Inputs {
  readonly globs = new Set<string>();
  readonly variables = new Map<string, string | undefined>();
  readonly files = new Set<string>();
  readonly secretFiles = new Set<string>();
  /** The values that templates among them gave. */
  readonly secretTexts = new Set<string>();
  /** A helmfile that has secrets written into it. They are among `secretTexts`, and the rest of it is open. */
  fileWithSecrets: string | undefined;
  /** The required variables that are not set. Those of `outer` are not among them. */
  readonly missing: Diagnostic[] = [];
  /** The last placeholder that was handed out. It may be why a later step fails. */
  placeholder: string | undefined;

  /** What `outer` has read so far counts as read here too. */
  constructor(
    readonly root: Root,
    readonly outer?: Inputs,
  ) {
    if (outer) this.add(outer);
    this.placeholder = outer?.placeholder;
  }

  /** Counts what `other` has read as read here too. */
  add(other: Inputs): void {
    for (const key of ['globs', 'files', 'secretFiles', 'secretTexts'] as const)
      for (const each of other[key]) this[key].add(each);
    for (const [name, value] of other.variables) this.variables.set(name, value);
  }

  /** For secrets that cannot be found by reading their file as it is. */
  addSecrets(value: Value): void {
    if (value instanceof Map || Array.isArray(value))
      for (const inner of value.values()) this.addSecrets(inner);
    else if (typeof value === 'string') this.secretTexts.add(toText(value));
    else if (typeof value === 'number' || typeof value === 'bigint') this.secretTexts.add(String(value));
  }

  get workspace(): Workspace {
    return this.root.workspace;
  }

  variable(name: string): string | undefined {
    const value = Object.hasOwn(process.env, name) ? process.env[name] : undefined;
    if (name === '') return undefined;
    this.variables.set(name, value);
    this.root.variables.add(name);
    return value;
  }

  /** A path as a helmfile writes it, from the workspace's root. */
  locate(directory: string, written: string): string {
    if (isAddress(known(written))) return this.locateRemote(written);
    const { root } = this.workspace;
    const joined = joinPath(directory, written || '.');
    if (!leadsOutside(joined)) return joined;
    const checkout = resolve(root, ownCheckout(this.workspace));
    if (!isWithin(toWorkspacePath(checkout, resolve(root, joined)), '.'))
      throw new Skip(`it reads ${written}, which is outside the repository`);
    return toWorkspacePath(root, joined);
  }

  read(file: string): Buffer | undefined {
    if (!this.isFile(file)) return undefined;
    this.files.add(file);
    return this.workspace.files.read(file);
  }

  /** The text of a file that is known to exist. */
  text(file: string): string {
    this.read(file);
    return readText(this.workspace.files, file)!.replace(/^\ufeff/, '');
  }

  isFile(path: string): boolean {
    this.globs.add(escapeGlob(path));
    return this.workspace.files.isFile(path);
  }

  /** `deciding` names the files within it whose presence matters. */
  isFolder(path: string, deciding = '**/*'): boolean {
    this.globs.add(globIn(path, deciding));
    return path === '.' || this.workspace.files.entry(path)?.isDirectory === true;
  }

  list(directory: string): readonly DirectoryEntry[] | undefined {
    return this.isFolder(directory) ? this.workspace.files.list(directory) : undefined;
  }

  /** The files that a pattern of Go's `filepath.Glob` matches, sorted. `directory` is no pattern. */
  expand(directory: string, written: string, withFolders = false): string[] {
    const path = this.locate(directory, written);
    const isWanted = (found: string): boolean =>
      this.workspace.files.isFile(found) || (withFolders && !!this.workspace.files.entry(found));
    if (!GLOB.test(isAddress(written) ? path : written)) {
      this.globs.add(escapeGlob(path));
      return [path].filter(isWanted);
    }
    const start = isWithin(path, directory) ? directory : '.';
    const segments = path.slice(start === '.' ? 0 : start.length + 1).split('/');
    // Nx's globs have another syntax, so each special part is widened to `*`.
    const widened = segments.map((segment) =>
      segment
        .replace(/\[.*\]/, '*')
        .split(/[*?]+/)
        .map(escapeGlob)
        .join('*'),
    );
    this.globs.add(globIn(start, widened.join('/')));
    return segments
      .reduce((folders, segment) => folders.flatMap((folder) => this.matching(folder, segment)), [start])
      .filter(isWanted)
      .sort();
  }

  private matching(folder: string, segment: string): string[] {
    if (!GLOB.test(segment)) return [childPath(folder, segment)];
    const matches = shellPattern(toBytes(segment));
    return (unlessFaulty(() => this.workspace.files.list(folder)) ?? [])
      .filter(({ name }) => matches?.(toBytes(name)))
      .map(({ name }) => childPath(folder, name));
  }

  private locateRemote(written: string): string {
    const [, address, path = '', query] = IN_REPOSITORY.exec(written) ?? [];
    if (!address) {
      const shown = plainAddress(written.replace(/^\w+::/, '')).replace(/[?#].*/s, '');
      throw new Skip(`it reads ${shown} from the network`);
    }
    const checkout = checkoutOf(this.root, address, new URLSearchParams(query).get('ref') ?? '');
    if ('skipReason' in checkout) throw new Skip(checkout.skipReason);
    return this.locate('.', pathInCheckout(this.root, checkout.folder, path || '.'));
  }
}
