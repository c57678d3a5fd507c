import type { FunctionError } from './function';
import { positionAt, type Position, type Source } from './source';

export type TemplateErrorCode =
  /** The text does not parse. */
  | 'syntax'
  | 'unknown-function'
  | 'unknown-template'
  | 'unknown-variable'
  /** A field of nil was asked for. */
  | 'nil-pointer'
  /** A map lacks a key, under `missingkey=error`. */
  | 'missing-key'
  /** A value has no such field, cannot be ranged over, or is not what a function takes. */
  | 'wrong-type'
  | 'wrong-arguments'
  /** A function threw a `FunctionError`, which is the `cause`. */
  | 'function-failed'
  | 'limit';

/** A place where one template called another. */
export interface CallSite {
  readonly position: Position;
  /** `template`, or the function that made the call, such as `include`. */
  readonly via: string;
}

export interface TemplateErrorDetails {
  readonly callers?: readonly CallSite[];
  readonly functionName?: string;
  readonly cause?: FunctionError;
}

/** A fault in a template. The engine's own messages name types and paths, never values, which may be secret. */
export class TemplateError extends Error {
  override readonly name = 'TemplateError';
  /** Innermost first. */
  readonly callers: readonly CallSite[];
  readonly functionName: string | undefined;
  override readonly cause: FunctionError | undefined;

  constructor(
    readonly code: TemplateErrorCode,
    message: string,
    readonly position: Position,
    details: TemplateErrorDetails = {},
  ) {
    super(message);
    this.callers = details.callers ?? [];
    this.functionName = details.functionName;
    this.cause = details.cause;
  }
}

export function parseError(
  source: Source,
  offset: number,
  message: string,
  code: TemplateErrorCode = 'syntax',
): TemplateError {
  return new TemplateError(code, message, positionAt(source, offset));
}
