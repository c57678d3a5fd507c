import {
  baseName,
  joinPath,
  knownNamesNotes,
  leadsOutside,
  unlessFaulty,
  type FileSystem,
} from '@nx-manifests/core';
import { escapeGlob, plainAddress, type ValuesEntry } from '@nx-manifests/workspace';
import { pathInCheckout } from '../declared/repositories';
import type { ApplicationContext } from './context';
import { Skip, type Field } from '../declared/field';
import { isGlob, matchesOf, portableGlob } from './globs';
import { filesOfArchive } from './packed-chart';
import { checkoutOfSource, type SourcePlace } from './place';
import { substitute } from './variables';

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

  /** A file counts once, under any link: where it is first listed by name, or else where a glob first finds it. */
  entries(items: readonly Field[], isOptional: boolean): ValuesEntry[] {
    const listed = items.flatMap((item) => {
      const target = this.resolve(item);
      return target ? { item, target } : [];
    });
    const named = new Set(listed.flatMap(({ target }) => (target.isGlob ? [] : this.identity(target))));
    const seen = new Set<string>();
    return listed.flatMap(({ item, target }) => {
      const paths = target.isGlob
        ? this.matches(item, target, isOptional).filter((path) => !named.has(path))
        : [target.path];
      for (const path of paths) this.refuseUnreadable(item, { ...target, path });
      const origin = item.origin(item.text());
      return paths
        .filter((path) => {
          const identity = target.isGlob ? path : this.identity(target);
          return !seen.has(identity) && seen.add(identity);
        })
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

  private identity({ path, archive }: Target): string {
    return (
      (archive ? undefined : unlessFaulty(() => this.context.root.workspace.files.realPath(path))) ?? path
    );
  }

  /** Helm fails on these, also with `ignoreMissingValueFiles`. */
  private refuseUnreadable(item: Field, { path, archive }: Target): void {
    const files = archive ?? this.context.root.workspace.files;
    if (unlessFaulty(() => files.list(path)))
      item.fail(`'${item.text()}' gives the folder ${path}, not a values file`);
    if (/[,"]/.test(baseName(path)) && unlessFaulty(() => files.read(path)))
      item.fail(`Helm cannot read ${path}, because of the comma or quote in its name`);
  }

  /** Nothing for a file of a chart that is not downloaded: the release's render says so. */
  private resolve(field: Field): Target | undefined {
    const { context, source, place } = this;
    const [first = '', ...rest] = field.text().split('/');
    const ref = context.refs?.get(first);
    if (context.refs && !ref && first.startsWith('$')) {
      const known = [...context.refs.keys()];
      const notes = known.length > 0 ? knownNamesNotes(first, 'refs', known) : [];
      field.fail(`no other source has the ref '${first.slice(1)}'`, notes);
    }
    const written = substitute(ref ? `/${rest.join('/')}` : field.text(), context, source);
    refuseAddress(written);
    const from = (folder: string): string => {
      const joined = written.startsWith('/')
        ? joinPath('.', `.${written}`)
        : joinPath(folder, written || '.');
      // A remote chart is unpacked into a folder of its name.
      const own = 'remote' in place && !ref ? `../${place.remote?.name}/` : undefined;
      const path = own && joined.startsWith(own) ? joined.slice(own.length) : joined;
      return leadsOutside(path) ? field.fail(`'${field.text()}' leads out of the repository`) : path;
    };
    const inCheckout = (checkout: string, folder: string): Target => ({
      path: pathInCheckout(context.root, checkout, from(folder)),
      isGlob: isGlob(written),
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
    return { path, isGlob: isGlob(written), archive: filesOfArchive(context.root.workspace, place.chart) };
  }

  private matches(item: Field, { path, archive }: Target, isOptional: boolean): string[] {
    if (!archive) this.context.globs.push(portableGlob(path));
    const found = matchesOf(archive ?? this.context.root.workspace.files, path);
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
