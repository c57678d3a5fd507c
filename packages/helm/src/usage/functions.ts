// What template functions do with the values that they are given. One that is not listed uses them whole.
import {
  entryAt,
  entryOf,
  TEMPLATE_PATH,
  textsOf,
  union,
  UNKNOWN,
  useWhole,
  type Collection,
  type Shapes,
} from './shapes';

/** `depth` is that of the current `include`. */
type Effect = (args: readonly Shapes[], depth: number) => Shapes;

function collection(depth: number, contents: Partial<Collection> = {}): Collection {
  return { type: 'collection', entries: new Map(), others: [], merged: [], depth, ...contents };
}

function put(target: Collection, key: Shapes | undefined, value: Shapes): void {
  const names = textsOf(key);
  if (!names) target.others = union(target.others, value);
  for (const name of names ?? []) target.entries.set(name, union(target.entries.get(name) ?? [], value));
}

/** Changes a map in place. Changes are followed only in a dict of the current template; any other map could hand them anywhere. */
function change(targets: Shapes, added: Shapes, depth: number, apply: (target: Collection) => void): void {
  for (const target of targets) if (target.type === 'collection') apply(target);
  if (targets.some((target) => target.type !== 'collection' || target.depth !== depth)) useWhole(added, true);
}

const dict: Effect = (args, depth) => {
  const made = collection(depth);
  for (let index = 0; index < args.length; index += 2) {
    useWhole(args[index]!);
    put(made, args[index], args[index + 1] ?? []);
  }
  return [made];
};

const merge: Effect = ([targets = [], ...sources], depth) => {
  const added = union(...sources);
  change(targets, added, depth, (target) => (target.merged = union(target.merged, added)));
  return union(targets, added);
};

const set: Effect = ([targets = [], key, value = []], depth) => {
  change(targets, value, depth, (target) => put(target, key, value));
  return targets;
};

const list: Effect = (args, depth) => [
  collection(depth, { entries: new Map(args.map((item, index) => [String(index), item])) }),
];
const listOfItems: Effect = (args, depth) => [collection(depth, { others: entryOf(union(...args)) })];
const append: Effect = ([items = [], item = []], depth) => [
  collection(depth, { others: union(entryOf(items), item) }),
];
const copy: Effect = ([source = []], depth) => [collection(depth, { merged: source })];
const index: Effect = ([source = [], ...keys]) => keys.reduce(entryAt, source);
const anyOf: Effect = (args) => union(...args);
const test: Effect = () => UNKNOWN;

const pick: Effect = ([source = [], ...keys], depth) => {
  const picked = collection(depth);
  for (const key of keys) put(picked, key, entryAt(source, key));
  return [picked];
};

/** Keeps what is known of a computed text, since it may name a template. */
function joining(isFormat: boolean): Effect {
  return (args) => {
    useWhole(union(...args));
    if (union(...args).includes(TEMPLATE_PATH[0]!)) return TEMPLATE_PATH;
    const known = args.map((arg) => (arg.length === 1 ? textsOf(arg)?.[0] : undefined));
    const parts = isFormat ? (known[0] ?? '').split(/%[^a-z%]*[a-z%]/i) : known.map((text) => text ?? '');
    return [{ type: 'pattern', parts }];
  };
}

function each(names: string, effect: Effect): [string, Effect][] {
  return names.split(' ').map((name) => [name, effect]);
}

const EFFECTS = new Map<string, Effect>([
  ...each('and or default coalesce', anyOf),
  ...each('not empty kindIs kindOf typeIs typeOf typeIsLike eq ne all any unset', test),
  ...each('list tuple', list),
  ...each('concat compact mustCompact uniq mustUniq rest initial reverse values', listOfItems),
  ...each('append mustAppend prepend mustPrepend push', append),
  ...each('deepCopy mustDeepCopy omit', copy),
  ...each('merge mustMerge mergeOverwrite mustMergeOverwrite', merge),
  ...each('index get', index),
  ...each('first mustFirst', ([items = []]) =>
    entryOf(items, items.every(({ type }) => type === 'collection') ? '0' : undefined),
  ),
  ...each('last mustLast', ([items = []]) => entryOf(items)),
  ...each('keys len', (args) => (entryOf(union(...args)), UNKNOWN)),
  ['dict', dict],
  ['set', set],
  ['pick', pick],
  ['print', joining(false)],
  ['printf', joining(true)],
  ['hasKey', (args, depth) => (index(args, depth), UNKNOWN)],
  ['required', (args) => args[1] ?? []],
  ['ternary', (args) => union(...args.slice(0, 2))],
  ['dig', (args) => union(args.slice(0, -2).reduce(entryAt, args.at(-1) ?? []), args.at(-2) ?? [])],
  ['pluck', ([key, ...maps], depth) => [collection(depth, { others: entryAt(union(...maps), key) })]],
]);

export function applyFunction(name: string, args: readonly Shapes[], depth: number): Shapes {
  const effect = EFFECTS.get(name);
  if (effect) return effect(args, depth);
  const all = union(...args);
  useWhole(all);
  return all.includes(TEMPLATE_PATH[0]!) ? TEMPLATE_PATH : UNKNOWN;
}
