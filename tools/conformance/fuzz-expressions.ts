import { CALLS, LITERALS, TYPES, type Type } from './fuzz-calls';
import type { Random } from './fuzz-random';
import { KEYS, STRINGS } from './fuzz-values';

/** The variables in scope and their types. Inside `with` or `range`, `.` is one of them. */
export type Variables = ReadonlyMap<string, Type>;

const CONSTANTS: Record<Type, readonly string[]> = {
  string: [...STRINGS.map((text) => JSON.stringify(text)), '`raw\\n`', '"\\xff"', '$.Release.Name'],
  int: ['0', '1', '2', '-3', '42', '0x10', '010', "'a'", '1_000_000', '9223372036854775807'],
  float: ['0.0', '1.0', '2.5', '-0.125', '1e6', '1e-5', '123456.789'],
  bool: ['true', 'false', '$.Release.IsInstall'],
  list: ['list', '(list 1 "a")'],
  dict: ['dict', '(dict "a" 1 "b" (dict "c" false))'],
  any: ['$.Values.missing', '($.Values.missing).deeper', '(print nil)'],
};

function formatLiteral(random: Random): string {
  const directive = (): string =>
    [
      random.pick(['', '', ' ', 'x=']),
      '%',
      random.chance(30) ? random.several(1, 2, () => random.pick([...'+-# 0'])).join('') : '',
      random.chance(30) ? random.pick(['1', '6', '12', '[1]', '[2]']) : '',
      random.chance(25) ? random.pick(['.', '.0', '.2', '.7']) : '',
      random.pick([...'vvvvssssddqqfgetxXobcUT%']),
    ].join('');
  return JSON.stringify(random.several(1, 2, directive).join(''));
}

/**
 * Makes pipelines of a given type. A few get another type on purpose, to check that we accept and refuse what
 * Helm does.
 */
export class Expressions {
  constructor(
    private readonly random: Random,
    private readonly variables: Variables,
  ) {}

  pipeline(type: Type, depth: number): string {
    const { random } = this;
    const actual = random.chance(type === 'any' ? 70 : 2) ? random.pick(TYPES) : type;
    if (depth === 0 || random.chance(20)) return this.leaf(actual);
    const [names = '', ...words] = random.pick(CALLS[actual]).split(' ');
    const pipedType = TYPES.find((each) => words.at(-1) === `<${each}>`);
    const piped = pipedType && random.chance(40) ? `${this.pipeline(pipedType, depth - 1)} | ` : '';
    const args = (piped ? words.slice(0, -1) : words)
      .join(' ')
      .replace(/<(\w+)>/g, (_, kind: string) => this.argument(kind, depth - 1));
    return `${piped}${random.pick(names.split('|'))} ${args}`.trimEnd();
  }

  private argument(kind: string, depth: number): string {
    const { random } = this;
    if (kind === 'format') return formatLiteral(random);
    if (kind === 'key') return `"${random.pick(KEYS)}"`;
    if (kind in LITERALS) return random.pick(LITERALS[kind]!);
    if (kind === 'any' && random.chance(4)) return 'nil';
    const pipeline = this.pipeline(kind as Type, depth);
    return pipeline.includes(' ') || random.chance(10) ? `(${pipeline})` : pipeline;
  }

  private leaf(type: Type): string {
    const { random } = this;
    if (type === 'any' && random.chance(50)) return this.field();
    const names = [...this.variables].filter(([, held]) => held === type).map(([name]) => name);
    if (names.length > 0 && random.chance(60)) return random.pick(names);
    if (type === 'int' || random.chance(40)) return random.pick(CONSTANTS[type]);
    return `${this.variables.has('.') || random.chance(20) ? '$' : ''}.Values.${type}${random.below(2)}`;
  }

  private field(): string {
    const { random } = this;
    const receiver = this.leaf('dict');
    const path = `${receiver === '.' ? '' : receiver}.${random.pick(KEYS)}`;
    if (random.chance(80)) return path;
    return `${random.chance(70) ? `(${path})` : path}.${random.pick(KEYS)}`;
  }
}
