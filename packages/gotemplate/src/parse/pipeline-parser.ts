import { toText, type ByteString } from '../bytes';
import type { FunctionTable } from '../function';
import { MAX_PARSE_NESTING } from '../limits';
import { NameStack } from '../name-stack';
import type { Lexer, TokenKind } from './lexer';
import { readCharacter, readNumber, readString } from './literals';
import {
  compact,
  type Command,
  type Constant,
  type ConstantNode,
  type Operand,
  type Pipeline,
  type VariableNode,
} from './nodes';

const KEYWORDS = new Set('block break continue define else end if range template with'.split(' '));
const NAMED_CONSTANTS = new Map(
  Object.entries({ true: { value: true }, false: { value: false }, nil: { value: null } }),
);
const NO_VARIABLES: readonly VariableNode[] = [];

/** Parses what stands inside an action. */
export class PipelineParser {
  /** The variables that may be named here. */
  variables = new NameStack().push('$');
  private nesting = 0;

  constructor(
    private readonly lexer: Lexer,
    private readonly functions: FunctionTable,
  ) {}

  enter(): void {
    if (++this.nesting <= MAX_PARSE_NESTING) return;
    this.lexer.fail(`blocks and parentheses are nested over ${MAX_PARSE_NESTING} deep`, undefined, 'limit');
  }

  leave(): void {
    this.nesting--;
  }

  /** Stops on the `closer`. */
  pipeline(context: string, closer: TokenKind = '}}'): Pipeline {
    const { lexer } = this;
    const offset = lexer.start;
    const variables = this.startsDeclaration() ? this.declarations(context) : NO_VARIABLES;
    const assigns = variables.length > 0 && lexer.kind === '=';
    if (variables.length > 0 && (assigns || lexer.kind === ':=')) lexer.advance();
    const commands: Command[] = [];
    while (lexer.kind !== closer) {
      if (lexer.kind === '}}') lexer.fail('unclosed left paren');
      commands.push(this.command(context, commands.length + 1));
    }
    if (commands.length === 0) lexer.fail(`missing value for ${context}`);
    return { offset, variables, assigns, commands: compact(commands) };
  }

  string(): ByteString {
    return readString(this.lexer.token) ?? this.lexer.fail('invalid escape in quoted string');
  }

  private startsDeclaration(): boolean {
    if (this.lexer.kind !== 'variable') return false;
    const next = this.lexer.peek();
    return next === ':' || next === '=' || next === ',';
  }

  private declarations(context: string): VariableNode[] {
    const { lexer } = this;
    const variables: VariableNode[] = [];
    do {
      variables.push({ type: 'variable', offset: lexer.start, end: lexer.end, name: lexer.token });
      this.variables.push(lexer.token);
      lexer.advance();
      if (lexer.kind !== ',') break;
      if (context !== 'range' || variables.length > 1) lexer.fail(`too many declarations in ${context}`);
      lexer.advance();
      if ((lexer.kind as TokenKind) !== 'variable') lexer.fail('range can only initialize variables');
    } while (this.startsDeclaration());
    return compact(variables);
  }

  private command(context: string, stage: number): Command {
    const { lexer } = this;
    const first = this.operand(context);
    if (stage > 1 && (first.type === 'constant' || first.type === 'dot')) {
      lexer.fail(`non executable command in pipeline stage ${stage}`, first.offset);
    }
    const operands: [Operand, ...Operand[]] = [first];
    while (lexer.kind !== '}}' && lexer.kind !== ')' && lexer.kind !== '|') {
      if (!lexer.followsSpace) lexer.unexpected('operand');
      operands.push(this.operand('operand'));
    }
    if (lexer.kind === '|') lexer.advance();
    return operands.length === 1 ? operands : compact(operands);
  }

  private operand(context: string): Operand {
    const { lexer } = this;
    const offset = lexer.start;
    if (lexer.kind === 'field') return this.fields(offset, undefined);
    const term = this.term(context);
    lexer.advance();
    if ((lexer.kind as TokenKind) !== 'field' || lexer.followsSpace) return term;
    if (term.type === 'constant' || term.type === 'dot') lexer.unexpected('operand');
    return this.fields(offset, term);
  }

  private fields(offset: number, receiver: Operand | undefined): Operand {
    const { lexer } = this;
    const names: ByteString[] = [];
    let end;
    do {
      names.push(lexer.token.slice(1));
      end = lexer.end;
      lexer.advance();
    } while (lexer.kind === 'field' && !lexer.followsSpace);
    return { type: 'fields', offset, end, receiver, names: compact(names) };
  }

  /** Stops on the term's last token. */
  private term(context: string): Operand {
    const { lexer } = this;
    const { start: offset, end } = lexer;
    switch (lexer.kind) {
      case 'word':
        return this.word(context);
      case 'dot':
        return { type: 'dot', offset, end };
      case 'variable':
        return this.variable();
      case 'string':
        return this.constant({ value: this.string() });
      case 'number':
        return this.constant(
          readNumber(lexer.token) ?? lexer.fail(`illegal number syntax: "${lexer.token}"`),
        );
      case 'character':
        return this.constant(
          readCharacter(lexer.token) ??
            lexer.fail('malformed character constant; strings take double quotes'),
        );
      case '(':
        return this.group();
      default:
        return lexer.unexpected(context);
    }
  }

  private word(context: string): Operand {
    const { lexer } = this;
    const name = lexer.token;
    const target = this.functions.get(name);
    if (target) return { type: 'function', offset: lexer.start, end: lexer.end, name, target };
    const constant = NAMED_CONSTANTS.get(name);
    if (constant) return this.constant(constant);
    if (KEYWORDS.has(name)) lexer.unexpected(context);
    return lexer.fail(`function "${toText(name)}" not defined`, lexer.start, 'unknown-function');
  }

  private variable(): VariableNode {
    const { start: offset, end, token: name } = this.lexer;
    if (!this.variables.find(name)) {
      this.lexer.fail(`undefined variable "${toText(name)}"`, offset, 'unknown-variable');
    }
    return { type: 'variable', offset, end, name };
  }

  private constant({ value, integer, real }: Constant): ConstantNode {
    return { type: 'constant', offset: this.lexer.start, end: this.lexer.end, value, integer, real };
  }

  private group(): Operand {
    const offset = this.lexer.start;
    this.enter();
    this.lexer.advance();
    const pipeline = this.pipeline('parenthesized pipeline', ')');
    this.leave();
    return { type: 'group', offset, end: this.lexer.end, pipeline };
  }
}
