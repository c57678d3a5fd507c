import type { Code, Data } from '@nx-manifests/core';
import type { Budget } from './budget';
import type { Position } from './position';

/** A compiled expression. It gives `undefined` for an absent value, which leaves its key or item out. */
export type Expression = (scope: Scope) => Data | undefined;

/** All that an expression can reach. */
export interface Scope {
  readonly budget: Budget;
  /** Whether EDN's `ref/tags.x` stands for a whole image name. */
  readonly expandsImageTags?: boolean;
  variable(name: string): Variable | undefined;
  variableNames(): string[];
  /** The expression at a position makes text of a number. */
  noticePrinted?(value: unknown, at: Position): void;
  readFile(path: string): Uint8Array;
}

export interface Variable {
  value(): Data | undefined;
  /**
   * One entry of a map, if it can be evaluated without the others. This lets an entry refer to its siblings.
   */
  entry?(key: string): Variable | undefined;
}

/** An error in an expression. It has no file position yet: `expressionNode` adds that. */
export class ExpressionFault extends Error {
  constructor(
    readonly code: Code,
    message: string,
    readonly notes: readonly string[] = [],
    /** The key or variable that was not found. */
    readonly missingName?: string,
  ) {
    super(message);
  }
}

export function typeFault(message: string, ...notes: string[]): ExpressionFault {
  return new ExpressionFault('expression-type', message, notes);
}

export const ABSENT_NOTE = 'give an absent value a default with .orValue(…)';
