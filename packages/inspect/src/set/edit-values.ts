import { DiagnosticError, fingerprint, unlessFaulty, type Data, type DataMap } from '@nx-manifests/core';
import { parseValues } from '@nx-manifests/helm';
import { toDataMap } from '@nx-manifests/workspace';
import { childOf, dataAt, formatPath, indexIn, type Step } from '../compare/field-path';
import type { Scalar } from '../compare/tree';
import { EditProposer } from './text-edits';

/** How a file's text is stored, so that it can be stored the same way again. */
interface Encoded {
  readonly text: string;
  encode(text: string): Buffer;
}

/** A values file with one value set, and no other byte changed. Throws where that cannot be done. */
export function withValue(content: Buffer, file: string, path: readonly Step[], value: Scalar): Buffer {
  const read = (bytes: Buffer): DataMap => toDataMap(parseValues(bytes, file));
  const before = read(content);
  if (dataAt(before, path) === value) return content;
  const { text, encode } = decode(content);
  const refuse = (reason: string, offset: number): never => {
    const location = { file, line: text.slice(0, offset).split(/\r\n?|\n/).length };
    throw new DiagnosticError({
      code: 'cannot-set',
      message: `cannot set '${formatPath(path)}': ${reason}`,
      location,
    });
  };
  const proposal = new EditProposer(text, path, value).propose();
  if ('obstacle' in proposal) return refuse(proposal.obstacle, proposal.offset);

  // Helm's own reading decides: the one value has changed, and no other.
  const wanted = fingerprint(withData(before, path, value));
  const result = proposal.edits
    .map((edit) => encode(text.slice(0, edit.start) + edit.text + text.slice(edit.end)))
    .find((edited) => unlessFaulty(() => fingerprint(read(edited))) === wanted);
  const cause = /[&*]\w/.test(text)
    ? 'an anchor or alias would make it change other values too'
    : 'the file would not read back with just that change';
  return result ?? refuse(cause, proposal.edits[0]!.start);
}

function withData(data: Data | undefined, [step, ...rest]: readonly Step[], value: Scalar): Data {
  if (step === undefined) return value;
  const child = withData(childOf(data, step), rest, value);
  if (Array.isArray(data)) return data.map((item, index) => (index === indexIn(data, step) ? child : item));
  return new Map(data instanceof Map ? data : []).set(String(step), child);
}

function decode(content: Buffer): Encoded {
  const starts = (...mark: number[]): boolean => mark.every((byte, index) => content[index] === byte);
  const [markLength, encoding] =
    starts(0xff, 0xfe) || starts(0xfe, 0xff)
      ? [2, 'utf16le' as const]
      : [starts(0xef, 0xbb, 0xbf) ? 3 : 0, 'utf8' as const];
  const inOrder = (bytes: Buffer): Buffer => (starts(0xfe, 0xff) ? Buffer.from(bytes).swap16() : bytes);
  return {
    text: inOrder(content.subarray(markLength)).toString(encoding),
    encode: (text) => Buffer.concat([content.subarray(0, markLength), inOrder(Buffer.from(text, encoding))]),
  };
}
