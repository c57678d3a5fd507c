import type { ByteString } from '@nx-manifests/helm';

/** A piece of this size stays far below the YAML reader's limits, and needs little memory. */
const PIECE_BYTES = 2 ** 20;
const LINE_WITH_CONTENT = /^( *)([^ \t\r\n#].*)/gm;

/**
 * Splits a YAML index into pieces that are each a valid index. It cuts between two versions of a chart, and
 * finds them by indentation alone. A cut in the wrong place, such as inside quotes, is noticed because the
 * piece does not parse.
 */
export function* indexPieces(text: ByteString): Generator<ByteString> {
  let [start, heading] = [0, ''];
  let isInEntries = false;
  let chart: { line: string; indent: number; itemIndent?: number } | undefined;
  for (const { 0: line, 1: spaces = '', 2: content = '', index } of text.matchAll(LINE_WITH_CONTENT)) {
    const indent = spaces.length;
    const isItem = /^-(?: |$)/.test(content);
    if (indent === 0) {
      isInEntries = /^["']?entries["']? *:/.test(content);
      chart = undefined;
    } else if (isInEntries && !isItem && (!chart || indent === chart.indent)) {
      chart = { line, indent };
    } else if (chart && indent === (chart.itemIndent ??= indent) && isItem && index - start > PIECE_BYTES) {
      yield heading + text.slice(start, index);
      [start, heading] = [index, `entries:\n${chart.line}\n`];
    }
  }
  yield heading + text.slice(start);
}
