// The rules that turn Helm's complaint about a template into the code and the position that we must report.
import type { Complaint } from './complaint';

export interface ExpectedError {
  readonly code: string;
  readonly file?: string;
  readonly line?: number;
  /** In characters, from 1. */
  readonly column?: number;
}

/** The first match decides. */
const CODES: readonly (readonly [RegExp, string])[] = [
  [/^parse error: function ".*" not defined/, 'template-unknown-function'],
  [/^(parse error: )?undefined variable/, 'template-unknown-variable'],
  [/^parse error/, 'template-syntax'],
  [
    /^template ".*" not defined|^error calling include: (template: )?no template/,
    'template-unknown-template',
  ],
  [/^error calling tpl: cannot parse/, 'template-syntax'],
  [/^error calling/, 'template-function-failed'],
  [/^nil pointer evaluating/, 'template-nil-pointer'],
  [/^wrong number of args|but has arguments$|^can't give argument/, 'template-wrong-arguments'],
  [/^nil is not a command|overflows int$/, 'template-wrong-arguments'],
  [/^can't evaluate field|is an unexported field|iterate over/, 'template-wrong-type'],
];
const WRONG_ARGUMENT =
  /^(wrong type for value|invalid value|expected .*; found|can't handle|cannot assign nil)/;
const BAD_FIELD =
  /^nil pointer evaluating .*\.(\w+)$|^can't evaluate field (\w+)|^(\w+) is an unexported field/;

/** What a syntax error of Helm's may quote: a token, a character or the keyword of an action. */
const QUOTED = [
  /^parse error: (?:unexpected|function|undefined variable) "((?:\\.|[^"])+)"/,
  /^parse error: unexpected <(.+)>/,
  /^parse error: bad character \S+ '(.)'/,
  /\{\{(else|end|break|continue)\}\}/,
  /^parse error: (?:illegal|bad) number syntax: "(.+)"/,
  /^parse error: (?:integer overflow|malformed character constant): "?([^"]+)/,
];

/** `source` is the text of the template that Helm names. */
export function expectedTemplateError(complaint: Complaint, source: string): ExpectedError {
  const { line, column, message } = complaint;
  if (line === undefined) throw new Error(`Helm's complaint names no line: ${message}`);
  const text = source.split('\n')[line - 1] ?? '';
  const index =
    column === undefined
      ? quotedIndex(message, text)
      : ourIndex(complaint, text, Buffer.from(text).subarray(0, column).toString().length);
  const code = codeOf(message, text.slice(index));
  return { code, line, ...(index !== undefined && { column: [...text.slice(0, index)].length + 1 }) };
}

function codeOf(message: string, textAtError: string): string {
  if (message.startsWith('execution error'))
    return textAtError.startsWith('required') ? 'required-value' : 'chart-failure';
  if (WRONG_ARGUMENT.test(message)) return 'template-wrong-type';
  const code = CODES.find(([pattern]) => pattern.test(message))?.[1];
  if (!code) throw new Error(`No rule gives a code for Helm's complaint: ${message}`);
  return code;
}

/** Helm gives no column for a syntax error. If it quotes a token that the line has once, that gives the column. */
function quotedIndex(message: string, text: string): number | undefined {
  const quoted = QUOTED.map((pattern) => pattern.exec(message)?.[1]).find(Boolean);
  const token = quoted?.replace(/\\(.)/g, '$1');
  const index = token ? text.indexOf(token) : -1;
  return index >= 0 && index === text.lastIndexOf(token!) ? index : undefined;
}

/** Moves from Helm's place to ours, for the kinds of error where we always point elsewhere. */
function ourIndex({ node = '', message }: Complaint, text: string, helmIndex: number): number {
  // In `.a.b.c`, Helm points at `.b`. We point at the start.
  const isChain = /^[.$]/.test(node) && !text.startsWith(node, helmIndex);
  const index = isChain ? text.lastIndexOf(node, helmIndex) : helmIndex;
  if (message.startsWith('error calling')) return calleeIndex(text, index);
  // Helm points at an argument of the wrong type. We point at the function, and name the argument in the message.
  if (WRONG_ARGUMENT.test(message)) {
    // For an argument in parentheses, such as `(add 1 2)`, Helm points at what it evaluated last inside them.
    const isInGroup = message.startsWith('wrong type for value') && !/^[.$]/.test(node);
    return calleeIndex(text, commandStart(text, isInGroup ? text.lastIndexOf('(', index) : index));
  }
  // In `(f 1).a`, Helm points at what it evaluated last, the `1`. We point at the parenthesis.
  const field = BAD_FIELD.exec(message)?.slice(1).find(Boolean);
  return field && !node.includes(`.${field}`) ? text.lastIndexOf('(', index) : index;
}

/** Where the command at `start` names what it calls. In `.Files.Lines "a"`, that is `.Lines`. */
function calleeIndex(text: string, start: number): number {
  const receiver = /^(?:\([^()]*\)|\$\w*)?(?:\.\w+)*(?=\.\w)/.exec(text.slice(start))?.[0] ?? '';
  return start + receiver.length;
}

/** Where the command that holds `index` starts. */
function commandStart(text: string, index: number): number {
  const starts: number[] = [];
  const tokens = /"(?:\\.|[^"\\])*"|`[^`]*`|\)|(?:\{\{-? *(?:(?:if|with|range) )?|\(|\||:?=) */g;
  for (const { 0: token, index: at } of text.slice(0, index).matchAll(tokens)) {
    if (/^["`]/.test(token)) continue;
    if (!token.startsWith('(')) starts.pop();
    if (token !== ')') starts.push(at + token.length);
  }
  return starts.at(-1) ?? 0;
}
