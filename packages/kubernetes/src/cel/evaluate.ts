// cel-js parses the rules, but the tree is walked here. Its own evaluation matches with JavaScript's regular
// expressions instead of Go's, has no limit on work, and does not tell a rule that fails from one that it lacks a function for.
import type { ASTNode } from '@marcbachmann/cel-js';
import { KUBERNETES_LIBRARY } from './kubernetes-library';
import { call, STANDARD_LIBRARY } from './standard-library';
import { compare, equal, fail, NONE, optional, RuleFailure, Typed, typeOf, Unsupported } from './values';

const LIBRARY = { ...STANDARD_LIBRARY, ...KUBERNETES_LIBRARY };
const NAMESPACES = ['sets', 'optional', 'format'];
const TYPE_NAMES = ['bool', 'bytes', 'double', 'int', 'list', 'map', 'null_type', 'string', 'type'];
const LOOPS = ['all', 'exists', 'exists_one', 'existsOne', 'filter', 'map', 'transformList', 'transformMap'];
const ESCAPES: Readonly<Record<string, string>> = { underscores: '__', dot: '.', dash: '-', slash: '/' };
const MAX_STEPS = 1_000_000;

type Variables = ReadonlyMap<string, unknown>;

/** One run of a rule. It throws a `RuleFailure` or an `Unsupported`. */
export class Evaluation {
  private steps = 0;

  test(node: ASTNode, variables: Variables): boolean {
    const value = this.value(node, variables);
    if (typeof value !== 'boolean') throw new Unsupported(`it uses ${typeOf(value)} as a condition`);
    return value;
  }

  private value(node: ASTNode, variables: Variables): unknown {
    if (++this.steps > MAX_STEPS) throw new Unsupported('it takes too long');
    const valueOf = (inner: ASTNode): unknown => this.value(inner, variables);
    switch (node.op) {
      case 'value':
        return node.args;
      case 'id':
        return variableNamed(node.args, variables);
      case '.':
      case '.?':
        return select(valueOf(node.args[0]), unescaped(node.args[1]), node.op === '.?', node.args[1]);
      case '[]':
      case '[?]':
        return select(valueOf(node.args[0]), valueOf(node.args[1]), node.op === '[?]');
      case 'list':
        return node.args.map(valueOf);
      case 'map':
        return new Map(node.args.map(([key, value]) => [valueOf(key), valueOf(value)]));
      case '?:':
        return valueOf(node.args[this.test(node.args[0], variables) ? 1 : 2]);
      case '&&':
      case '||':
        return decide(node.op === '||', node.args, (side) => this.test(side, variables));
      case '!_':
      case '-_':
        return call(LIBRARY, node.op, [valueOf(node.args)]);
      case 'call':
        if (node.args[0] === 'has') return this.has(node.args[1][0]!, variables);
        return call(LIBRARY, node.args[0], node.args[1].map(valueOf));
      case 'rcall':
        return this.method(...node.args, variables);
      default:
        return operate(node.op, valueOf(node.args[0]), valueOf(node.args[1]));
    }
  }

  private has(node: ASTNode, variables: Variables): boolean {
    if (node.op !== '.') throw new Unsupported('has() is not given a field');
    const { value } = select(this.value(node.args[0], variables), unescaped(node.args[1]), true) as Typed;
    return value != null;
  }

  private method(name: string, receiver: ASTNode, args: ASTNode[], variables: Variables): unknown {
    const valueOf = (node: ASTNode): unknown => this.value(node, variables);
    const namespace = receiver.op === 'id' && !variables.has(receiver.args) ? receiver.args : '';
    if (NAMESPACES.includes(namespace)) return call(LIBRARY, `${namespace}.${name}`, args.map(valueOf));
    if (LOOPS.includes(name)) return this.loop(name, valueOf(receiver), args, variables);
    if (name !== 'optMap' && name !== 'optFlatMap')
      return call(LIBRARY, name, [receiver, ...args].map(valueOf));
    const { value } = valueOf(receiver) as Typed;
    if (value === undefined) return NONE;
    const result = this.value(args[1]!, new Map(variables).set(String(args[0]!.args), value));
    return name === 'optMap' ? optional(result) : result;
  }

  private loop(name: string, source: unknown, args: ASTNode[], variables: Variables): unknown {
    if (!Array.isArray(source) && !(source instanceof Map))
      throw new Unsupported(`it loops over ${typeOf(source)}`);
    const hasTwoNames = name !== 'map' && args.length > 2;
    const [first = '', second = ''] = args.map((arg) => String(arg.args));
    const rounds = [...source.entries()].map(([index, item]: unknown[]) => {
      const key = source instanceof Map ? index : BigInt(index as number);
      const single = source instanceof Map ? key : item;
      const inner = new Map(variables).set(first, hasTwoNames ? key : single);
      return { key, single, inner: hasTwoNames ? inner.set(second, item) : inner };
    });
    const [condition, ...rest] = args.slice(hasTwoNames ? 2 : 1) as [ASTNode, ...ASTNode[]];
    const passes = ({ inner }: (typeof rounds)[number]): boolean => this.test(condition, inner);
    if (name === 'all' || name === 'exists') return decide(name === 'exists', rounds, passes);
    if (name.startsWith('exists')) return rounds.filter(passes).length === 1;
    if (name === 'filter') return rounds.filter(passes).map(({ single }) => single);
    const results = (rest.length > 0 ? rounds.filter(passes) : rounds).map(
      ({ key, inner }) => [key, this.value(args.at(-1)!, inner)] as const,
    );
    return name === 'transformMap' ? new Map(results) : results.map(([, result]) => result);
  }
}

function variableNamed(name: string, variables: Variables): unknown {
  if (variables.has(name)) return variables.get(name);
  if (TYPE_NAMES.includes(name)) return new Typed('type', name);
  throw new Unsupported(`'${name}' is not supported`);
}

/** A rule writes the field `x-y` as `x__dash__y`, and `namespace` as `__namespace__`. */
function unescaped(name: string): string {
  return name.replace(/__([a-z]+)__/g, (_, word: string) =>
    Object.hasOwn(ESCAPES, word) ? ESCAPES[word]! : word,
  );
}

/** `written` is the key as the rule writes it. A computed key is not named, since it may be a secret. */
function select(owner: unknown, key: unknown, isOptional: boolean, written?: string): unknown {
  if (owner instanceof Typed && owner.type === 'optional') {
    return owner.value === undefined ? NONE : select(owner.value, key, true);
  }
  if (owner !== null && !(owner instanceof Map) && !Array.isArray(owner)) {
    throw new Unsupported(`it reads a field of ${typeOf(owner)}`);
  }
  const value: unknown = owner instanceof Map ? owner.get(key) : owner?.[Number(key)];
  if (isOptional) return optional(value);
  return value === undefined
    ? fail(written ? `'${written}' is not set` : 'a key or index is missing')
    : value;
}

/** `||` and `exists` are decided by a true, `&&` and `all` by a false. That outweighs a failure in another part. */
function decide<Part>(decisive: boolean, parts: readonly Part[], test: (part: Part) => boolean): boolean {
  let fault: Error | undefined;
  for (const part of parts) {
    try {
      if (test(part) === decisive) return decisive;
    } catch (error) {
      if (!(error instanceof RuleFailure || error instanceof Unsupported)) throw error;
      // A part that is not supported might have decided, so it outweighs a failure too.
      if (!(fault instanceof Unsupported)) fault = error;
    }
  }
  if (fault) throw fault;
  return !decisive;
}

function operate(operator: string, left: unknown, right: unknown): unknown {
  switch (operator) {
    case '==':
    case '!=':
      [left, right].forEach(typeOf);
      return equal(left, right) === (operator === '==');
    case '<':
      return compare(left, right) < 0;
    case '<=':
      return compare(left, right) <= 0;
    case '>':
      return compare(left, right) > 0;
    case '>=':
      return compare(left, right) >= 0;
    default:
      return call(LIBRARY, operator, operator === 'in' ? [right, left] : [left, right]);
  }
}
