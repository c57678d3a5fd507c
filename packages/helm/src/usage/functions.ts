// What template functions do with the values that they are given. One that is not listed uses them whole.
// Lists and constants are computed exactly where they are known, because helpers take their arguments that way.
import {
  certain,
  constant,
  constantOf,
  entryAt,
  entryOf,
  itemsOf,
  keysOf,
  TEMPLATE_PATH,
  truthOf,
  union,
  UNKNOWN,
  useWhole,
  type Collection,
  type Constant,
  type Shape,
  type Shapes,
} from './shapes';

/** The template that is being followed. */
export interface Caller {
  /** How many includes deep it is. */
  readonly depth: number;
  /** The least depth on which its effects depend. It is lower than `depth` once it changes a dict of its caller's. */
  reach: number;
}

type Effect = (args: readonly Shapes[], caller: Caller) => Shapes;

function collection({ depth }: Caller, contents: Partial<Collection> = {}): Collection {
  return { type: 'collection', entries: new Map(), others: [], merged: [], depth, ...contents };
}

function put(target: Collection, key: Shapes | undefined, value: Shapes): void {
  const names = keysOf(key);
  if (!names) target.others = union(target.others, value);
  for (const name of names ?? []) target.entries.set(name, union(target.entries.get(name) ?? [], value));
}

/** Changes a map in place. Only a dict of the current template is sure to be followed to wherever it is read. */
function change(targets: Shapes, added: Shapes, caller: Caller, apply: (target: Collection) => void): void {
  for (const target of targets) {
    if (target.type === 'collection' && !target.items) {
      apply(target);
      caller.reach = Math.min(caller.reach, target.depth);
    }
    const isOwn = target.type === 'absent' || (target.type === 'collection' && target.depth === caller.depth);
    if (!isOwn) useWhole(added, true);
  }
}

const dict: Effect = (args, caller) => {
  const made = collection(caller);
  for (let index = 0; index < args.length; index += 2) {
    useWhole(args[index]!);
    put(made, args[index], args[index + 1] ?? []);
  }
  return [made];
};

const merge: Effect = ([targets = [], ...sources], caller) => {
  const added = union(...sources);
  change(targets, added, caller, (target) => (target.merged = union(target.merged, added)));
  return union(targets, added);
};

const set: Effect = ([targets = [], key, value = []], caller) => {
  change(targets, value, caller, (target) => put(target, key, value));
  return targets;
};

const pick: Effect = ([source = [], ...keys], caller) => {
  const picked = collection(caller);
  for (const key of keys) put(picked, key, entryAt(source, key));
  return [picked];
};

const listOfItems: Effect = (args, caller) => [collection(caller, { others: entryOf(union(...args)) })];
const append: Effect = ([items = [], item = []], caller) => [
  collection(caller, { others: union(entryOf(items), item) }),
];
const index: Effect = ([source = [], ...keys]) => keys.reduce(entryAt, source);

/** A part of a list. Without `fixed` bounds, the further arguments give them. */
function part(...fixed: number[]): Effect {
  return ([source = [], ...given], caller) => {
    const bounds = [...fixed, ...given.map((bound) => Number(constantOf(bound)))];
    const items = itemsOf(source);
    if (!items || bounds.some(Number.isNaN)) return listOfItems([source], caller);
    return [collection(caller, { items: items.slice(...bounds) })];
  };
}

function kindOf(shape: Shape): string | undefined {
  if (shape.type === 'collection') return shape.items && 'slice';
  if (shape.type === 'constant') return typeof shape.value === 'string' ? 'string' : undefined;
  return shape.type === 'scope' ? 'map' : undefined;
}

const kindIs: Effect = ([wanted, subject]) => {
  const [name, kind] = [constantOf(wanted), certain(subject, kindOf)];
  return name === undefined || kind === undefined ? UNKNOWN : constant(name === kind);
};

function comparison(holds: (a: Constant, b: Constant) => boolean): Effect {
  return (args) => {
    const [a, b] = args.map(constantOf);
    return args.length === 2 && a !== undefined && b !== undefined ? constant(holds(a, b)) : UNKNOWN;
  };
}

const isFalse: Effect = ([subject]) =>
  truthOf(subject) === undefined ? UNKNOWN : constant(!truthOf(subject));

const length: Effect = ([subject = []]) => {
  const items = itemsOf(subject);
  if (!items) entryOf(subject);
  return constant(items && BigInt(items.length));
};

const ternary: Effect = ([yes = [], no = [], condition]) => {
  const truth = truthOf(condition);
  return truth === undefined ? union(yes, no) : truth ? yes : no;
};

/** Keeps what is known of a computed text, since it may name a key or a template. */
function joining(isFormat: boolean): Effect {
  return (args) => {
    useWhole(union(...args));
    if (union(...args).includes(TEMPLATE_PATH[0]!)) return TEMPLATE_PATH;
    const texts = args.map(constantOf).map((value) => (typeof value === 'string' ? value : undefined));
    const [format = '', ...fillers] = texts;
    if (texts.every((text) => text !== undefined) && !(isFormat && /%(?!s)/.test(format))) {
      return constant(isFormat ? format.replace(/%s/g, () => fillers.shift() ?? '') : texts.join(''));
    }
    return [
      {
        type: 'pattern',
        parts: isFormat ? format.split(/%[^a-z%]*[a-z%]/i) : texts.map((text) => text ?? ''),
      },
    ];
  };
}

/** For a function that reads entries, but returns none of them. */
function onlyReading(effect: Effect): Effect {
  return (args, caller) => {
    effect(args, caller);
    return UNKNOWN;
  };
}

function each(names: string, effect: Effect): [string, Effect][] {
  return names.split(' ').map((name) => [name, effect]);
}

const EFFECTS = new Map<string, Effect>([
  ...each('and or default coalesce', (args) => union(...args)),
  ...each('kindOf typeIs typeOf typeIsLike all any', () => UNKNOWN),
  ...each('not empty', isFalse),
  ...each('list tuple', (items, caller) => [collection(caller, { items })]),
  ...each('concat compact mustCompact uniq mustUniq reverse values', listOfItems),
  ...each('append mustAppend prepend mustPrepend push', append),
  ...each('deepCopy mustDeepCopy omit', ([merged = []], caller) => [collection(caller, { merged })]),
  ...each('merge mustMerge mergeOverwrite mustMergeOverwrite', merge),
  ...each('index get', index),
  ...each('first mustFirst', ([list = []]) => itemsOf(list)?.[0] ?? entryOf(list)),
  ...each('last mustLast', ([list = []]) => itemsOf(list)?.at(-1) ?? entryOf(list)),
  ['required', (args) => args[1] ?? []],
  ['unset', (args) => args[0] ?? []],
  ['rest', part(1)],
  ['initial', part(0, -1)],
  ['slice', part()],
  ['len', length],
  ['eq', comparison((a, b) => a === b)],
  ['ne', comparison((a, b) => a !== b)],
  ['lt', comparison((a, b) => a < b)],
  ['gt', comparison((a, b) => a > b)],
  ['kindIs', kindIs],
  ['ternary', ternary],
  ['dict', dict],
  ['set', set],
  ['pick', pick],
  ['print', joining(false)],
  ['printf', joining(true)],
  ['keys', onlyReading(listOfItems)],
  ['hasKey', onlyReading(index)],
  ['dig', (args) => union(args.slice(0, -2).reduce(entryAt, args.at(-1) ?? []), args.at(-2) ?? [])],
  ['pluck', ([key, ...maps], caller) => [collection(caller, { others: entryAt(union(...maps), key) })]],
]);

export function applyFunction(name: string, args: readonly Shapes[], caller: Caller): Shapes {
  const effect = EFFECTS.get(name);
  if (effect) return effect(args, caller);
  const all = union(...args);
  useWhole(all);
  return all.includes(TEMPLATE_PATH[0]!) ? TEMPLATE_PATH : UNKNOWN;
}
