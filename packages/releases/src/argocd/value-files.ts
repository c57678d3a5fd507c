import { childPath, joinPath, leadsOutside, unlessFaulty, type FileSystem } from '@nx-manifests/core';
import { MemoryFileSystem, unpackArchive } from '@nx-manifests/helm';
import { escapeGlob, globMatcher, plainAddress, type ValuesEntry } from '@nx-manifests/workspace';
import { pathInCheckout } from '../declared/repositories';
import type { ApplicationContext } from './context';
import { Skip, type Field } from '../declared/field';
import { checkoutOfSource, type SourcePlace } from './place';
import { substitute } from './variables';

const GLOB = /[*?[]/;

/** A file or a glob of files. `archive` is set where it lies in a packed chart, and not in the workspace. */
interface Target {
  readonly path: string;
  readonly isGlob: boolean;
  readonly archive?: FileSystem;
}

/** Finds the files that one source lists under `valueFiles` and `fileParameters`. */
export class ValueFiles {
  constructor(
    private readonly context: ApplicationContext,
    private readonly source: Field,
    private readonly place: SourcePlace,
  ) {}

  /** A file counts once: where it is first listed by name, or else where a glob first finds it. */
  entries(items: readonly Field[], isOptional: boolean): ValuesEntry[] {
    const listed = items.flatMap((item) => {
      const target = this.resolve(item);
      return target ? { item, target } : [];
    });
    const named = new Set(listed.flatMap(({ target }) => (target.isGlob ? [] : target.path)));
    const seen = new Set<string>();
    return listed.flatMap(({ item, target }) => {
      const paths = target.isGlob
        ? this.matches(item, target, isOptional).filter((path) => !named.has(path))
        : [target.path];
      const origin = item.origin(item.text());
      return paths
        .filter((path) => !seen.has(path) && seen.add(path))
        .flatMap((path): ValuesEntry | [] => {
          if (!target.archive) return { kind: 'file', path, isOptional, origin };
          const text = target.archive.read(path)?.toString();
          if (text !== undefined) return { kind: 'inline', text, origin };
          return isOptional ? [] : item.fail(`the chart has no values file ${path}`);
        });
    });
  }

  parameter(name: string, field: Field): ValuesEntry[] {
    const target = this.resolve(field);
    if (!target) return [];
    const { path, archive } = target;
    const origin = field.origin(name);
    if (!archive)
      return [{ kind: 'set', flag: 'setFile', text: `${name}=${path.replaceAll(',', '\\,')}`, origin }];
    const content = archive.read(path) ?? field.fail(`the chart has no file ${path}`);
    const value = content.toString().replace(/[\\,{]/g, '\\$&');
    return [{ kind: 'set', flag: 'setString', text: `${name}=${value}`, origin }];
  }

  /** Nothing for a file of a chart that is not downloaded: the release's render says so. */
  private resolve(field: Field): Target | undefined {
    const { context, source, place } = this;
    const [first = '', ...rest] = field.text().split('/');
    const ref = context.refs.get(first);
    const written = substitute(ref ? `/${rest.join('/')}` : field.text(), context, source);
    refuseAddress(written);
    const isGlob = GLOB.test(written);
    const from = (folder: string): string => {
      const path = written.startsWith('/') ? joinPath('.', `.${written}`) : joinPath(folder, written || '.');
      return leadsOutside(path) ? field.fail(`'${field.text()}' leads out of the repository`) : path;
    };
    const inCheckout = (checkout: string, folder: string): Target => ({
      path: pathInCheckout(context.root, checkout, from(folder)),
      isGlob,
    });

    if (ref?.get('chart').text())
      field.fail(`'${first}' is a chart, and only a git source can be referred to`);
    if (ref) return inCheckout(checkoutOfSource(context.root, ref), '.');
    if ('directory' in place) return inCheckout(place.checkout, place.path);
    const path = from('.');
    if (!place.chart) return undefined;
    const { files } = context.root.workspace;
    if (!files.isFile(place.chart)) return inCheckout(place.chart, '.');
    context.globs.push(escapeGlob(place.chart));
    const entries = unpackArchive(files.read(place.chart)!, place.chart);
    const archive = new MemoryFileSystem(
      Object.fromEntries(entries.map((entry) => [entry.name, entry.read()])),
    );
    return { path, isGlob, archive };
  }

  private matches(item: Field, { path, archive }: Target, isOptional: boolean): string[] {
    if (!archive) this.context.globs.push(portableGlob(path));
    const found = expand(archive ?? this.context.root.workspace.files, '.', path.split('/'));
    if (found.length === 0 && !isOptional) item.fail(`no values file matches '${item.text()}'`);
    return found;
  }
}

function refuseAddress(written: string): void {
  const scheme = /^([a-z][a-z\d+.-]+):\/\//i.exec(written)?.[1];
  if (scheme === undefined) return;
  throw new Skip(
    /^https?$/i.test(scheme)
      ? `it reads values from the network, at ${plainAddress(written).replace(/[?#].*/s, '')}`
      : `it reads values through a Helm plugin, with ${scheme}://`,
  );
}

/** Argo CD's globs have no groups in parentheses, and write a negated class either way. */
function portableGlob(glob: string): string {
  return glob.replaceAll('[!', '[^').replace(/[()!+@|]/g, '\\$&');
}

/** In Argo CD's order: by name, and with `**`, a folder's own files before those of its subfolders. */
function expand(files: FileSystem, directory: string, [segment, ...rest]: readonly string[]): string[] {
  if (segment === undefined) return [];
  if (segment === '..') return expand(files, childPath(directory, segment), rest);
  const entries = unlessFaulty(() => files.list(directory)) ?? [];
  if (segment === '**') {
    const folders = entries.filter(({ name, isDirectory }) => isDirectory && name !== '.git');
    return [
      ...expand(files, directory, rest.length > 0 ? rest : ['*']),
      ...folders.flatMap(({ name }) => expand(files, childPath(directory, name), [segment, ...rest])),
    ];
  }
  const matches = globMatcher([portableGlob(segment)]);
  return entries
    .filter(({ name, isDirectory }) => isDirectory === rest.length > 0 && matches(name))
    .flatMap(({ name, isDirectory }) =>
      isDirectory ? expand(files, childPath(directory, name), rest) : childPath(directory, name),
    );
}
