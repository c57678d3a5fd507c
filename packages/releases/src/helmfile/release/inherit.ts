import { knownNamesNotes, remembered } from '@nx-manifests/core';
import { mergeFields } from '../state/merge';
import type { Node } from '../yaml/node';
import { warnIgnored, type ReleaseContext } from './context';

const EXCEPTIONS = ['labels', 'values', 'valuesTemplate', 'set', 'setTemplate', 'setString', 'secrets'];
/** Helmfile holds these by pointer. An heir that overrides one changes its template, for the releases below it too. */
const SHARED_FIELDS = [
  ...['installed', 'installedTemplate', 'conditionTemplate', 'missingFileHandler'],
  ...['devel', 'enableDNS', 'postRenderer', 'skipSchemaValidation'],
];

/** A template or a release, with all that it inherits. */
interface Heir {
  readonly fields: Node;
  /** For each of the shared fields, the template that first set it. */
  readonly owners: ReadonlyMap<string, string | undefined>;
}

/** Each helmfile's templates, as the releases that have been read so far left them. */
const templatesByState = new WeakMap<Node, Map<string, Node>>();

/** A release with all that it inherits from the helmfile's `templates`. Call it for each release, in their order. */
export function withTemplates(context: ReleaseContext): Node {
  const { release, state } = context;
  const declared = state.fields.get('templates');
  const templates = remembered(templatesByState, state.fields, () => new Map(declared.entries()));
  const before = new Map(templates);
  const own = inheritList(release);
  const written = state.fields.get('defaultInherit');
  const defaults = (written.isList ? written.items() : [written])
    .filter((name) => !own.some((item) => templateName(item) === name.text().trim()))
    .map((name) => name.with(new Map([['template', name]])));
  const { fields, owners } = inheriting(templates, release, [...defaults, ...own], []);

  const [installed, owner] = [fields.get('installed'), owners.get('installed')];
  if (release.get('installed').isFalse && !installed.isFalse) {
    const message =
      "'installed: false' has no effect: in Helmfile, false does not override an inherited true";
    warnIgnored(context, release.get('installed'), message);
  } else if (
    owner &&
    !release.get('installed').isPresent &&
    installed === before.get(owner)?.get('installed')
  ) {
    const original = declared.get(owner).get('installed');
    const message = `'installed: false' has no effect on the releases below line ${installed.location.line}: in Helmfile, the true there changes the template`;
    if (original.isFalse && !installed.isFalse) warnIgnored(context, original, message);
  }
  return fields;
}

function inheriting(
  templates: Map<string, Node>,
  heir: Node,
  list: readonly Node[],
  chain: readonly string[],
): Heir {
  let merged: Heir = { fields: heir.with(new Map()), owners: new Map() };
  for (const item of list.filter(templateName))
    merged = over(templates, merged, inherited(templates, item, chain));
  const ownKeys = SHARED_FIELDS.filter((key) => heir.get(key).isPresent);
  const owners = new Map(ownKeys.map((key) => [key, chain.at(-1)]));
  return over(templates, merged, { fields: without(heir, ['inherit']), owners });
}

function inherited(templates: Map<string, Node>, item: Node, chain: readonly string[]): Heir {
  const name = templateName(item);
  if (chain.includes(name)) item.fail(`templates inherit in a cycle: ${[...chain, name].join(' -> ')}`);
  const template =
    templates.get(name) ??
    item.fail(`there is no template '${name}'`, ...knownNamesNotes(name, 'templates', [...templates.keys()]));
  const except = item.get('except').texts();
  if (except.some((key) => !EXCEPTIONS.includes(key)))
    item.get('except').fail(`'except' takes only ${EXCEPTIONS.join(', ')}`);
  const { fields, owners } = inheriting(templates, template, inheritList(template), [...chain, name]);
  return { fields: without(fields, except), owners };
}

function over(templates: Map<string, Node>, lower: Heir, higher: Heir): Heir {
  const fields = mergeFields(lower.fields, higher.fields, 'join');
  for (const [key, owner] of lower.owners)
    if (owner && higher.owners.has(key))
      templates.set(owner, templates.get(owner)!.withField(key, fields.get(key)));
  return { fields, owners: new Map([...higher.owners, ...lower.owners]) };
}

function without(map: Node, keys: readonly string[]): Node {
  return map.with(new Map([...map.entries()].filter(([key]) => !keys.includes(key))));
}

function inheritList(release: Node): readonly Node[] {
  const list = release.get('inherit');
  return list.isMap ? [list] : list.items();
}

function templateName(item: Node): string {
  return item.get('template').text().trim();
}
