import { toText, type ByteString } from './bytes';
import { compileProgram } from './compile/statements';
import type { Body, Statement } from './parse/nodes';
import type { Program } from './run/program';
import { positionAt, type Position, type Source } from './source';

export interface ParsedTemplate {
  readonly source: Source;
  /** What stands outside every `define`. */
  readonly root: Template;
  readonly defines: ReadonlyMap<ByteString, Template>;
}

function isBlank(statement: Statement): boolean {
  if (typeof statement !== 'string' || /[!-~]/.test(statement)) return false;
  // The first use of a Unicode class takes milliseconds, so ASCII is settled without one.
  return /^[\t-\r ]*$/.test(statement) || !/\P{White_Space}/u.test(toText(statement));
}

/** A file's top level or one `define`. It has no name: that belongs to the set that holds it. */
export class Template {
  /** Only white space and comments. Such a body never replaces another. */
  readonly isEmpty: boolean;
  private compiled: Program | undefined;

  constructor(
    readonly source: Source,
    readonly offset: number,
    /** The body as written. */
    readonly text: ByteString,
    private readonly body: Body,
  ) {
    this.isEmpty = body.every(isBlank);
  }

  get position(): Position {
    return positionAt(this.source, this.offset);
  }

  /** Compiled on first use, since an app calls few of a library's helpers. */
  get program(): Program {
    return (this.compiled ??= compileProgram(this.body));
  }
}
