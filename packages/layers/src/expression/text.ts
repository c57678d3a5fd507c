import { describeType, scalarText } from '@nx-manifests/core';
import { extendTrail, LayerError } from '../error';
import { ABSENT_NOTE, ExpressionFault, typeFault, type Expression, type Scope } from '../model/expression';
import type { ExpressionNode, Node } from '../model/node';
import { errorAt, locationOf, locationWithText, type Position } from '../model/position';
import { helmSpellingNotes, hyphenNotes } from './advice';
import { parseCel } from './cel';
import { compileTree } from './compile';
import { requireData } from './helper';
import { isTrue } from './operators';

export const QUOTING_NOTE =
  `an expression that holds ': ' or ' #', or stands inside { } or [ ], needs quotes: ` +
  `key: "\${{ a ? 'b' : 'c' }}"`;

const OPENING = /\$?\$\{\{/g;
const STRING_OR_BRACE = /"""[^]*?"""|'''[^]*?'''|"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|[{}]/gs;

/** A string as written in a file: plain text, one expression that keeps its type, or a mixture. */
export function textNode(text: string, at: Position): Node {
  if (!text.includes('${{')) return { kind: 'scalar', at, value: text };
  const parts = split(text, at);
  const [first] = parts;
  if (parts.every((part) => typeof part === 'string')) return { kind: 'scalar', at, value: parts.join('') };
  if (parts.length === 1 && typeof first === 'object') return celNode(first.source, first.at, requireData);
  const pieces = parts.map((part) =>
    typeof part === 'string' ? literalPart(part, at) : celNode(part.source, part.at, interpolated).expression,
  );
  return { kind: 'expression', at, expression: (scope) => pieces.map((piece) => piece(scope)).join('') };
}

function literalPart(text: string, at: Position): Expression {
  return expressionNode(at, ({ budget }) => {
    budget.spendOnText(text.length);
    return text;
  }).expression;
}

/** `$if` takes an expression with or without `${{ }}`, or a boolean. */
export function conditionNode(node: Node): Node {
  const check = (value: unknown): boolean => isTrue(value, '$if');
  if (node.kind === 'expression') return expressionNode(node.at, (scope) => check(node.expression(scope)));
  if (node.kind === 'scalar' && typeof node.value === 'string') return celNode(node.value, node.at, check);
  if (node.kind === 'scalar' && typeof node.value === 'boolean') return node;
  throw errorAt(node.at, 'invalid-condition', '$if takes an expression, true or false', [QUOTING_NOTE]);
}

/** Wraps an expression so that its errors are reported at its position in the file. */
export function expressionNode(at: Position, run: Expression): ExpressionNode {
  const expression: Expression = (scope) => {
    try {
      return run(scope);
    } catch (error) {
      throw located(error, at);
    }
  };
  return { kind: 'expression', at, expression };
}

function located(error: unknown, at: Position): unknown {
  if (error instanceof ExpressionFault) {
    const { code, message, notes } = error;
    return new LayerError({
      code,
      message,
      location: locationWithText(at),
      ...(notes.length > 0 && { notes }),
    });
  }
  // Loops, parentheses and variables each have a limit, but together they can still fill the stack.
  if (error instanceof RangeError)
    return errorAt(at, 'limit', 'the expression is too large or too deeply nested');
  if (!(error instanceof LayerError)) return error;
  const location = locationOf(at);
  const last = error.diagnostic.trail?.at(-1)?.location ?? error.diagnostic.location;
  if (last?.file === location.file && last.line === location.line) return error;
  return new LayerError(extendTrail(error.diagnostic, [{ relation: 'used by', location }]));
}

function celNode(
  source: string,
  at: Position,
  finish: (value: unknown, scope: Scope, at: Position) => ReturnType<Expression>,
): ExpressionNode {
  try {
    const run = compileTree(parseCel(source), source);
    return expressionNode(at, (scope) => {
      try {
        return finish(run(scope, []), scope, at);
      } catch (error) {
        throw withSpelling(error, source, scope);
      }
    });
  } catch (error) {
    throw located(withSpelling(error, source), at);
  }
}

/** Where the fault comes from a known misspelling, the right spelling replaces all other advice. */
function withSpelling(error: unknown, source: string, scope?: Scope): unknown {
  if (!(error instanceof ExpressionFault)) return error;
  const { code, message, missingName } = error;
  const notes = [
    ...(code === 'expression-syntax' || code === 'unknown-variable' ? helmSpellingNotes(source) : []),
    ...(missingName === undefined ? [] : hyphenNotes(source, missingName, scope?.variableNames() ?? [])),
  ];
  return notes.length > 0 ? new ExpressionFault(code, message, notes) : error;
}

function interpolated(value: unknown, scope: Scope, at: Position): string {
  if (typeof value === 'number' || typeof value === 'bigint') scope.noticePrinted?.(value, at);
  const text = scalarText(requireData(value, scope));
  if (text !== undefined) return text;
  const note = value == null ? ABSENT_NOTE : 'convert it with toJson(…), toYaml(…) or join(…)';
  throw typeFault(`${describeType(value)} cannot be part of a text`, note);
}

function split(text: string, at: Position): (string | { source: string; at: Position })[] {
  const parts: ReturnType<typeof split> = [];
  let done = 0;
  let offset = at.offset;
  for (const { 0: opening, index } of text.matchAll(OPENING)) {
    if (index < done) continue;
    parts.push(text.slice(done, index));
    done = index + opening.length;
    // Quotes and folded lines make offsets in the string differ from those in the file, so the file is
    // searched.
    const found = at.file.text.indexOf(opening, offset);
    const partAt = found < 0 ? at : { file: at.file, offset: found };
    offset = partAt.offset + opening.length;
    if (opening === '$${{') {
      parts.push('${{');
      continue;
    }
    const end = closingIndex(text, done);
    if (end === undefined) {
      const notes = [QUOTING_NOTE, 'for the text ${{ itself, write $${{'];
      throw errorAt(partAt, 'expression-syntax', "invalid expression: '${{' has no '}}'", notes);
    }
    parts.push({ source: text.slice(done, end), at: partAt });
    done = end + 2;
  }
  return [...parts, text.slice(done)].filter((part) => part !== '');
}

/** Finds the `}}` that is neither in a string nor the end of a map. */
function closingIndex(text: string, start: number): number | undefined {
  let depth = 0;
  for (const { 0: token, index } of text.slice(start).matchAll(STRING_OR_BRACE)) {
    if (token === '{') depth++;
    else if (token === '}' && depth > 0) depth--;
    else if (token === '}' && text[start + index + 1] === '}') return start + index;
  }
  return undefined;
}
