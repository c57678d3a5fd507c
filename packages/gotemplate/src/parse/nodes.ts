import type { ByteString } from '../bytes';
import type { GoFunction } from '../function';
import type { Value } from '../value';

interface Span {
  readonly offset: number;
  readonly end: number;
}

/** A literal. `1` can be passed as an integer or as a float, so a number keeps both forms until it is used. */
export interface Constant {
  /** The value for a place that accepts any type. It is `undefined` for an integer too large for `int`. */
  readonly value: Value;
  readonly integer?: bigint;
  readonly real?: number;
}

export interface ConstantNode extends Span, Constant {
  readonly type: 'constant';
}

export interface FunctionNode extends Span {
  readonly type: 'function';
  readonly name: string;
  readonly target: GoFunction;
}

export interface VariableNode extends Span {
  readonly type: 'variable';
  readonly name: ByteString;
}

export interface DotNode extends Span {
  readonly type: 'dot';
}

export interface GroupNode extends Span {
  readonly type: 'group';
  readonly pipeline: Pipeline;
}

/** `.a.b`, `$x.a` or `(…).a`. Without a receiver, the fields are those of dot. */
export interface FieldsNode extends Span {
  readonly type: 'fields';
  readonly receiver: Operand | undefined;
  readonly names: readonly ByteString[];
}

export type Operand = ConstantNode | FunctionNode | VariableNode | DotNode | GroupNode | FieldsNode;

export type Command = readonly [Operand, ...Operand[]];

export interface Pipeline {
  readonly offset: number;
  readonly variables: readonly VariableNode[];
  /** True for `=`, false for `:=`. */
  readonly assigns: boolean;
  readonly commands: readonly Command[];
}

export interface ActionNode {
  readonly type: 'action';
  readonly pipeline: Pipeline;
}

export interface Branch {
  readonly pipeline: Pipeline;
  readonly body: Body;
}

/** An `if` with its `else if`s, or a `with` with its `else with`s. */
export interface ChoiceNode {
  readonly type: 'if' | 'with';
  readonly branches: readonly Branch[];
  readonly otherwise: Body | undefined;
}

export interface RangeNode extends Branch {
  readonly type: 'range';
  readonly otherwise: Body | undefined;
}

export interface JumpNode {
  readonly type: 'break' | 'continue';
}

export interface TemplateNode {
  readonly type: 'template';
  readonly offset: number;
  readonly name: ByteString;
  readonly pipeline: Pipeline | undefined;
}

/** A string is text outside any action. */
export type Statement = ByteString | ActionNode | ChoiceNode | RangeNode | JumpNode | TemplateNode;

export type Body = readonly Statement[];

/** A file's top level, or one `define` or `block`. */
export interface Definition {
  readonly offset: number;
  /** The body as written. */
  readonly text: ByteString;
  readonly body: Body;
  /** Whether the body has only white space and comments. */
  readonly isEmpty: boolean;
}

/**
 * Copies an array to drop its spare capacity. V8 reserves 17 items or more for an array that grew by `push`,
 * which would double the memory of a syntax tree.
 */
export function compact<Items extends readonly unknown[]>(items: Items): Items {
  return items.slice() as unknown as Items;
}
