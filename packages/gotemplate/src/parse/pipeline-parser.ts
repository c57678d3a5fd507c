// Reads what stands between a keyword and `}}`:
//
//   pipeline = [ variable [ "," variable ] ( ":=" | "=" ) ] command { "|" command } [ "|" ]
//   command  = operand { space operand }
//   operand  = ( literal | "." | variable | function | "(" pipeline ")" ) { field } | field { field }
//
// One loop takes the tokens in turn and adds each to a draft. `(` starts a new draft, and `)` turns it into
// an operand of the draft around it.
import type { ParseContext } from './context';
import type { Lexer } from './lexer';
import { compact, type Command, type Operand, type Pipeline, type VariableNode } from './nodes';
import { readOperand, withFields } from './operands';

/** What a pipeline belongs to: a keyword, a plain action, or a pair of parentheses. */
export type Owner = 'if' | 'with' | 'range' | 'template' | 'block' | 'action' | 'group';

const NO_VARIABLES: readonly VariableNode[] = [];

/** A pipeline whose end has not been reached. */
class Draft {
  variables = NO_VARIABLES;
  assigns = false;
  readonly commands: Command[] = [];
  /** The operands since the last `|`. */
  operands: Operand[] = [];

  constructor(
    readonly owner: Owner,
    readonly offset: number,
    /** For a pipeline in parentheses: the draft around it, and where the `(` stands. */
    readonly enclosure?: { readonly draft: Draft; readonly offset: number },
  ) {}

  get isBlank(): boolean {
    return this.operands.length === 0 && this.commands.length === 0;
  }

  endCommand(): void {
    if (this.operands.length === 0) return;
    this.commands.push(compact(this.operands) as [Operand, ...Operand[]]);
    this.operands = [];
  }
}

/** Starts at the pipeline's first token, and stops on the `}}` after it. */
export function parsePipeline(context: ParseContext, owner: Owner): Pipeline {
  const { lexer } = context;
  let draft = begin(context, owner);
  for (;;) {
    switch (lexer.kind) {
      case '}}':
        if (draft.enclosure) lexer.fail('the action ends while a "(" is still open; add ")" before }}');
        return finish(lexer, draft);
      case '|':
        if (draft.operands.length === 0)
          lexer.fail('nothing stands before this "|"; add a value, or remove it');
        draft.endCommand();
        lexer.advance();
        break;
      case '(':
        requireSpace(lexer, draft);
        draft = openGroup(context, draft);
        break;
      case ')':
        draft = closeGroup(context, draft);
        break;
      case ',':
        return lexer.fail('found a comma; separate arguments with spaces alone');
      case '=':
      case ':=':
        return lexer.fail(
          `"${lexer.kind}" must follow a variable, as in $name ${lexer.kind} 1; to compare, write eq A B`,
        );
      default:
        requireSpace(lexer, draft);
        addOperand(lexer, draft, readOperand(context));
    }
  }
}

function requireSpace(lexer: Lexer, { operands }: Draft): void {
  if (operands.length > 0 && !lexer.followsSpace) lexer.expected('a space, "|" or }}');
}

function addOperand(lexer: Lexer, { commands, operands }: Draft, operand: Operand): void {
  const followsPipe = commands.length > 0 && operands.length === 0;
  if (followsPipe && (operand.type === 'constant' || operand.type === 'dot'))
    lexer.fail(
      'a value cannot take what "|" passes on; write a function here, such as default',
      operand.offset,
    );
  operands.push(operand);
}

function openGroup(context: ParseContext, draft: Draft): Draft {
  const offset = context.lexer.start;
  context.enter();
  context.lexer.advance();
  return begin(context, 'group', { draft, offset });
}

/** Returns the draft around the group, which now has the group as its last operand. */
function closeGroup(context: ParseContext, inner: Draft): Draft {
  const { lexer } = context;
  const { draft, offset } =
    inner.enclosure ?? lexer.fail('this ")" has no "(" before it; add one, or remove it');
  const group: Operand = { type: 'group', offset, end: lexer.end, pipeline: finish(lexer, inner) };
  context.leave();
  lexer.advance();
  draft.operands.push(withFields(lexer, group));
  return draft;
}

/** Starts a draft, and reads the variables that the pipeline sets. */
function begin(context: ParseContext, owner: Owner, enclosure?: Draft['enclosure']): Draft {
  const { lexer } = context;
  const draft = new Draft(owner, lexer.start, enclosure);
  while (isAtTarget(lexer)) {
    const { token: name, start: offset, end } = lexer;
    draft.variables = [...draft.variables, { type: 'variable', offset, end, name }];
    // Helm parses `$x := $x` and a lone `$x = 1`. They fail only when they run.
    context.variables.push(name);
    lexer.advance();
    const separator = lexer.kind;
    if (separator === ',') checkComma(lexer, draft);
    lexer.advance();
    draft.assigns = separator === '=';
    if (separator !== ',') break;
    if (lexer.kind !== 'variable') lexer.expected('a second variable', '; write range $key, $value := …');
  }
  return draft;
}

/** Whether the current token is a variable that `:=`, `=` or a comma follows. */
function isAtTarget(lexer: Lexer): boolean {
  if (lexer.kind !== 'variable') return false;
  const next = lexer.peek();
  return next === ':' || next === '=' || next === ',';
}

function checkComma(lexer: Lexer, { owner, variables }: Draft): void {
  if (owner !== 'range')
    lexer.fail('only range sets two variables at once; set each in an action of its own');
  if (variables.length > 1) lexer.fail('range sets at most two variables; write range $key, $value := …');
}

function finish(lexer: Lexer, draft: Draft): Pipeline {
  if (draft.isBlank) lexer.fail(describeBlank(draft));
  draft.endCommand();
  const { offset, variables, assigns, commands } = draft;
  return { offset, variables, assigns, commands: compact(commands) };
}

function describeBlank({ owner, variables }: Draft): string {
  if (variables.length > 0) return 'the variable is given no value; write one, as in $name := .Values.name';
  if (owner === 'action') return 'this action is empty; write a value between {{ and }}, or remove them';
  if (owner === 'group') return 'these parentheses are empty; write a value between them, or remove them';
  return `{{${owner}}} has no value to work on; write one before }}, such as .Values.name`;
}
