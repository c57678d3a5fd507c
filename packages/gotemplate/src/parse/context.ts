import type { FunctionTable } from '../function';
import { MAX_PARSE_NESTING } from '../limits';
import { NameStack } from '../name-stack';
import type { Lexer } from './lexer';

/** What the parsers of blocks and of pipelines share while they read one file. */
export class ParseContext {
  /** The variables that may be named at this point. */
  variables = new NameStack().push('$');
  private depth = 0;

  constructor(
    readonly lexer: Lexer,
    readonly functions: FunctionTable,
  ) {}

  /** Counts a block or a parenthesis that opens at the current token. */
  enter(): void {
    if (++this.depth <= MAX_PARSE_NESTING) return;
    const message = `blocks and parentheses are nested over ${MAX_PARSE_NESTING} deep`;
    this.lexer.fail(message, this.lexer.start, 'limit');
  }

  leave(): void {
    this.depth--;
  }
}
