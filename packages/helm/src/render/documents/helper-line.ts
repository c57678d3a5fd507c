import type { Diagnostic } from '@nx-manifests/core';
import { toText, type ByteString } from '@nx-manifests/gotemplate';
import type { ChartFile } from '../../chart/chart';
import { linesOf } from '../../yaml';

const DEFINE = /\{\{-?\s*define\s+"([^"]+)"/g;
const TEMPLATE_CALL = /\{\{-?\s*template\s+"([^"]+)"/g;
const ACTION = /\{\{.*?(?:\}\}|$)/;

/** What one call of `include` gave. */
export interface Inclusion {
  readonly name: ByteString;
  readonly output: ByteString;
}

/** A named template, up to the next one in its file. */
interface Helper {
  readonly file: ChartFile;
  readonly firstLine: number;
  readonly text: ByteString;
}

type Trail = NonNullable<Diagnostic['trail']>;

/**
 * The named template that wrote a faulty line of a rendered document, if one did. `inclusions` are the calls made
 * while `caller` was rendered, inner ones first. Of two `files` that define a name, the later one wins.
 */
export function helperBehind(
  { text, line }: { readonly text: ByteString; readonly line: number },
  caller: ChartFile,
  inclusions: readonly Inclusion[],
  files: readonly ChartFile[],
): Trail {
  const helpers = helpersIn(files);
  const lines = linesOf(text).map((each) => each.trim());
  // A parser often notices a fault only on the line after it.
  for (const number of [Math.min(line, lines.length), line - 1]) {
    const written = lines[number - 1];
    if (!written) continue;
    const included = inclusions.filter(({ output }) => output.includes(written)).map(({ name }) => name);
    const names = new Set([...included, ...callsIn(caller.bytes().split(DEFINE)[0]!)]);
    for (const name of names) for (const called of callsIn(helpers.get(name)?.text ?? '')) names.add(called);

    const matches = [...names].flatMap((name) => {
      const helper = helpers.get(name);
      return helper ? { name, helper, ...bestLine(helper.text, written) } : [];
    });
    const ownScore = bestLine(caller.bytes().split(DEFINE)[0]!, written).score;
    const [best] = matches.toSorted((a, b) => b.score - a.score);
    if (!best || (best.score > 0 ? best.score < ownScore : ownScore > 0 || !included.includes(best.name)))
      continue;
    const location = { file: best.helper.file.path, line: best.helper.firstLine + best.index };
    return [{ relation: `line ${number} was written by "${toText(best.name)}" at`, location }];
  }
  return [];
}

function callsIn(text: ByteString): ByteString[] {
  return [...text.matchAll(TEMPLATE_CALL)].map(([, name]) => name!);
}

function helpersIn(files: readonly ChartFile[]): Map<ByteString, Helper> {
  const helpers = new Map<ByteString, Helper>();
  for (const file of files) {
    const source = file.bytes();
    const starts = [...source.matchAll(DEFINE)];
    for (const [position, { index, 1: name = '' }] of starts.entries()) {
      const firstLine = source.slice(0, index).split('\n').length;
      helpers.set(name, { file, firstLine, text: source.slice(index, starts[position + 1]?.index) });
    }
  }
  return helpers;
}

/** The line of a template whose fixed text accounts for most of a rendered line. A score of 0 means none does. */
function bestLine(template: ByteString, written: ByteString): { index: number; score: number } {
  const scores = template.split('\n').map((line) => {
    const pieces = line.split(ACTION).map((piece) => piece.trim());
    if (!written.startsWith(pieces[0]!) || !written.endsWith(pieces.at(-1)!)) return 0;
    if (pieces.length === 1 && pieces[0] !== written) return 0;
    let at = 0;
    for (const piece of pieces) {
      const found = written.indexOf(piece, at);
      if (found < 0) return 0;
      at = found + piece.length;
    }
    return pieces.join('').length;
  });
  const score = scores.reduce((most, each) => Math.max(most, each), 0);
  return { index: scores.indexOf(score), score };
}
