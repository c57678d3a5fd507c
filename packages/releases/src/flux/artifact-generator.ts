import { baseName, childPath, DiagnosticError, isWithin, joinPath, leadsOutside } from '@nx-manifests/core';
import { escapeGlob, globIn, type ArtifactCopy } from '@nx-manifests/workspace';
import { Skip, type Field } from '../declared/field';
import { pathInCheckout } from '../declared/repositories';
import { fieldsOf, namespaceOf } from './applied';
import { describeReference, onlyInCluster, readReference, specOf, type Context } from './context';
import type { Reference } from './objects';
import { repositoryTree, type SourceTree } from './sources';

/** What `pathPattern` found for each `{name}` in one folder. */
type Captures = ReadonlyMap<string, string>;

interface Generator {
  readonly context: Context;
  readonly spec: Field;
  readonly namespace: string;
}

const WILDCARD = /[*?[\]]/;

/** The files of any source that a Kustomization or a chart can come from. */
export function treeOf(context: Context, reference: Reference): SourceTree {
  if (reference.kind !== 'ExternalArtifact') return repositoryTree(context, reference);
  for (const found of context.find(
    { ...reference, kind: 'ArtifactGenerator', name: '' },
    context.applied.applier,
  )) {
    context.needs.suppliers.add(found.applier);
    if (found.fault) throw new DiagnosticError(found.fault);
    const spec = fieldsOf(context.root.workspace, found).get('spec');
    const generator = { context, spec, namespace: namespaceOf(found) };
    for (const captures of capturesOf(generator)) {
      const isWanted = (each: Field): boolean =>
        fill(each.get('name').text(), captures).toLowerCase() === reference.name;
      const artifact = spec.get('artifacts').items().find(isWanted);
      if (!artifact) continue;
      specOf(context, reference, found).allowOnly(['sources', 'artifacts', 'pathPattern', 'commonMetadata']);
      artifact.allowOnly(['name', 'copy', 'revision', 'originRevision']);
      const copies: ArtifactCopy[] = [];
      for (const copy of artifact.get('copy').items())
        copies.push(readCopy(generator, copy, captures, copies));
      return { folder: '.', copies };
    }
  }
  context.needs.isOpen = true;
  throw new Skip(`it needs the ArtifactGenerator of ${onlyInCluster(context, reference)}`);
}

function fill(text: string, captures: Captures): string {
  return text.replace(/\{(\w+)\}/g, (whole, name: string) => captures.get(name) ?? whole);
}

/** Splits `@alias/path` into the source and the path. */
function locate({ context, spec, namespace }: Generator, field: Field, text: string): [SourceTree, string] {
  const [, alias, path = ''] =
    /^@([^/]+)\/(.*)$/.exec(text) ?? field.fail(`'${field.label}' must be @<alias>/<path>`);
  const source = spec
    .get('sources')
    .items()
    .find((each) => each.get('alias').text() === alias);
  const reference = readReference(source ?? field.fail(`no source has the alias '${alias}'`), namespace);
  if (leadsOutside(joinPath('.', path || '.'))) field.fail(`'${field.label}' leads out of its source`);
  if (reference.kind === 'ExternalArtifact')
    throw new Skip(`its artifact is copied from ${describeReference(reference)}`);
  return [repositoryTree(context, reference), path];
}

function capturesOf(generator: Generator): Captures[] {
  const { root, needs } = generator.context;
  const field = generator.spec.get('pathPattern');
  if (!field.text()) return [new Map()];
  const [{ folder }, pattern] = locate(generator, field, field.text());
  const steps = pattern.split('/').filter(Boolean);
  needs.globs.push(globIn(folder, `${steps.join('/').replace(/\{\w+\}/g, '*')}/**/*`));
  function below(directory: string, [step, ...rest]: string[], captures: Captures): Captures[] {
    if (step === undefined) return [captures];
    const names = [...step.matchAll(/\{(\w+)\}/g)].map(([, name]) => name!);
    const parts = step.split(/\{\w+\}/).map((part) => part.replace(/[^\w*]/g, '\\$&').replaceAll('*', '.*'));
    const matcher = new RegExp(`^${parts.join('(.+)')}$`);
    return (root.workspace.files.list(directory) ?? []).flatMap(({ name, isDirectory }) => {
      const match = isDirectory && matcher.exec(name);
      if (!match) return [];
      const found = names.map((each, index) => [each, match[index + 1]!] as const);
      return below(childPath(directory, name), rest, new Map([...captures, ...found]));
    });
  }
  return below(folder, steps, new Map());
}

function readCopy(
  generator: Generator,
  copy: Field,
  captures: Captures,
  earlier: readonly ArtifactCopy[],
): ArtifactCopy {
  const { root } = generator.context;
  const { files } = root.workspace;
  copy.allowOnly(['from', 'to', 'exclude', 'strategy']);
  const strategy = copy.get('strategy').text() || 'Overwrite';
  if (strategy !== 'Overwrite' && strategy !== 'Merge')
    throw new Skip(`its artifact is made with the strategy ${strategy}`);
  const [{ folder, ignore }, pattern] = locate(
    generator,
    copy.get('from'),
    fill(copy.get('from').text(), captures),
  );
  const target = /^@artifact\/(.*)$/.exec(fill(copy.get('to').text(), captures))?.[1];
  const destination = joinPath('.', target || '.');
  if (target === undefined || leadsOutside(destination))
    copy.get('to').fail(`'${copy.get('to').label}' must be @artifact/<path>`);

  const steps = joinPath('.', pattern || '.').split('/');
  const wild = steps.findIndex((step) => WILDCARD.test(step));
  const fixed = (wild < 0 ? steps : steps.slice(0, wild)).join('/') || '.';
  const from = pathInCheckout(root, folder, fixed);
  const isFile = files.isFile(from);
  if (!isFile && !files.list(from)) {
    generator.context.needs.globs.push(escapeGlob(from), globIn(from, '**/*'));
    copy.get('from').fail(`there is no ${from} to copy`);
  }
  const exclude = copy
    .get('exclude')
    .items()
    .map((item) => item.text())
    .flatMap((glob) => (glob.includes('/') ? [globIn(folder, glob), globIn(from, glob)] : `**/${glob}`));
  const common = { from, exclude, ignore, merges: strategy === 'Merge' };
  if (wild < 0) {
    const isFolder = (each: ArtifactCopy): boolean =>
      each.to === destination ? !files.isFile(each.from) : isWithin(each.to, destination);
    const goesInside = !isFile || /(^|\/)$/.test(target!) || earlier.some(isFolder);
    return { ...common, to: goesInside ? joinPath(destination, baseName(fixed)) : destination };
  }
  // Only a final `/**` drops the folders before it. Under any other glob, a file keeps its whole path.
  const rest = steps.slice(wild).join('/');
  if (rest === '**') return { ...common, to: destination };
  return {
    ...common,
    to: joinPath(destination, fixed),
    include: [globIn(from, rest), globIn(from, `${rest}/**`)],
  };
}
