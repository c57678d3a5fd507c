import { toText, type ByteString } from '@nx-manifests/gotemplate';
import { linesOf } from '../../yaml';

const LINES_BEFORE = 4;
const LINES_AFTER = 2;
const MAX_WIDTH = 160;
const MASK = '***';

/** Looks at the raw text, because it is also called for documents that do not parse. */
function mayBeSecret(text: ByteString): boolean {
  return /\bkind["']?\s*:\s*["']?\w*Secret|^\s*stringData\s*:/m.test(text);
}

/** The numbered lines of a rendered document around `line`. In a Secret, only indents and keys are shown. */
export function excerpt(text: ByteString, line: number): string[] {
  const lines = linesOf(text);
  const marked = Math.min(line, lines.length);
  const first = Math.max(marked - LINES_BEFORE, 1);
  const shown = (mayBeSecret(text) ? masked(lines) : lines).slice(first - 1, marked + LINES_AFTER);
  const width = String(first + shown.length - 1).length;
  return shown.map((content, index) => {
    const number = first + index;
    const gutter = `${number === marked ? '>' : ' '} ${String(number).padStart(width)}`;
    return `${gutter} | ${toText(content).slice(0, MAX_WIDTH)}`.trimEnd();
  });
}

/** Lines that are indented under a key with a value are part of that value, even if they look like keys. */
function masked(lines: readonly ByteString[]): ByteString[] {
  let valueIndent = Infinity;
  return lines.map((line) => {
    const [, indent = '', key = '', value = ''] =
      /^([ \t]*)((?:- +)?[\w./-]+:(?: +|$))?(.*)$/s.exec(line) ?? [];
    if (key === '' && value.trim() === '') return '';
    if (key === '' || indent.length > valueIndent) return indent + MASK;
    valueIndent = value.trim() ? indent.length : Infinity;
    return indent + key + (value.trim() && MASK);
  });
}
