// The operands that are one token long, and the fields that may follow any operand.
import { toText, type ByteString } from '../bytes';
import type { ParseContext } from './context';
import type { Lexer } from './lexer';
import { readCharacter, readNumber, readString } from './literals';
import { compact, type Constant, type Operand } from './nodes';

const NAMED_CONSTANTS = new Map<string, Constant>([
  ['true', { value: true }],
  ['false', { value: false }],
  ['nil', { value: null }],
]);

const KEYWORDS = new Set('block break continue define else end if range template with'.split(' '));

const MAX_SHARED_STRINGS = 8192;
const MAX_SHARED_LENGTH = 100;
const sharedStrings = new Map<ByteString, ByteString | undefined>();

/**
 * Equal literals become one string. Looking up a template's name or a key then compares two pointers, where
 * two slices of different files would be compared outside compiled code, on each `include`.
 */
function readSharedString(token: ByteString): ByteString | undefined {
  if (token.length > MAX_SHARED_LENGTH) return readString(token);
  let text = sharedStrings.get(token);
  if (text === undefined) {
    if (sharedStrings.size >= MAX_SHARED_STRINGS) sharedStrings.clear();
    // A slice would keep its whole file in memory.
    const copy = Buffer.from(token, 'latin1').toString('latin1');
    sharedStrings.set(copy, (text = readString(copy)));
  }
  return text;
}

/** The text of the current token, which is a string in quotes. */
export function stringAt(lexer: Lexer): ByteString {
  return (
    readSharedString(lexer.token) ??
    lexer.fail('this string has a backslash that starts no valid escape; write \\\\ for a backslash')
  );
}

/** Reads the operand that starts at the current token, with its fields. */
export function readOperand(context: ParseContext): Operand {
  const { lexer } = context;
  if (lexer.kind === 'field') return readFields(lexer, undefined);
  const operand = operandAt(context);
  lexer.advance();
  return withFields(lexer, operand);
}

/** In `$x.a` the field belongs to `$x`. In `$x .a` it is the next operand. */
export function withFields(lexer: Lexer, operand: Operand): Operand {
  if (!isAtAttachedField(lexer)) return operand;
  if (operand.type === 'dot') lexer.fail('found two dots before a field name; write one, as in .Values');
  if (operand.type === 'constant')
    lexer.fail('a literal has no fields; if this field is the next argument, put a space before it');
  return readFields(lexer, operand);
}

function isAtAttachedField(lexer: Lexer): boolean {
  return lexer.kind === 'field' && !lexer.followsSpace;
}

function readFields(lexer: Lexer, receiver: Operand | undefined): Operand {
  const offset = receiver?.offset ?? lexer.start;
  const names: ByteString[] = [];
  let end;
  do {
    names.push(lexer.token.slice(1));
    end = lexer.end;
    lexer.advance();
  } while (isAtAttachedField(lexer));
  return { type: 'fields', offset, end, receiver, names: compact(names) };
}

function operandAt(context: ParseContext): Operand {
  const { lexer } = context;
  const { start: offset, end } = lexer;
  switch (lexer.kind) {
    case 'dot':
      return { type: 'dot', offset, end };
    case 'variable':
      return variableAt(context);
    case 'word':
      return wordAt(context);
    case 'string':
      return constantAt(lexer, { value: stringAt(lexer) });
    case 'number':
      return constantAt(lexer, readNumber(lexer.token) ?? lexer.failOnNumber());
    case 'character':
      return constantAt(
        lexer,
        readCharacter(lexer.token) ??
          lexer.fail('single quotes hold exactly one character; write text in double quotes'),
      );
    default:
      return lexer.expected('a value or a function');
  }
}

function constantAt({ start, end }: Lexer, { value, integer, real }: Constant): Operand {
  return { type: 'constant', offset: start, end, value, integer, real };
}

function variableAt({ lexer, variables }: ParseContext): Operand {
  const { token: name, start: offset, end } = lexer;
  if (variables.find(name)) return { type: 'variable', offset, end, name };
  return lexer.fail(describeUndeclared(name), offset, 'unknown-variable');
}

export function describeUndeclared(variable: ByteString): string {
  const name = toText(variable);
  return `${name} is not declared here; write {{ ${name} := … }} before it, in this block or one around it`;
}

function wordAt({ lexer, functions }: ParseContext): Operand {
  const { token: name, start: offset, end } = lexer;
  const constant = NAMED_CONSTANTS.get(name);
  if (constant) return constantAt(lexer, constant);
  if (KEYWORDS.has(name)) lexer.fail(`"${name}" must be the first word of an action; give it its own {{ }}`);
  const target = functions.get(name);
  if (target) return { type: 'function', offset, end, name, target };
  const message = `there is no function "${toText(name)}"; check the spelling, or start a field with a dot and put text in quotes`;
  return lexer.fail(message, offset, 'unknown-function');
}
