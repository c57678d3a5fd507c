import { GoObject, type ByteString, type Value } from '@nx-manifests/gotemplate';
import type { Diagnostic } from '../../error';
import { nodeCrypto } from '../../functions/crypto/libraries';
import { TPL_SOURCE } from '../functions';
import type { UnstableCall } from '../run';
import { locationOf } from '../template-error';

/** Shorter results could stand in the output by chance. */
const MIN_TELLING_LENGTH = 5;
/** Long enough to be no accident, and short enough to survive `trunc`. */
const SAMPLE_LENGTH = 8;

/**
 * One warning if random or clock values reach the output. A call alone does not show that, since
 * `default (randAlphaNum 16) .Values.password` makes one even when the password is set.
 */
export function unstableOutput(calls: readonly UnstableCall[], outputs: readonly ByteString[]): Diagnostic[] {
  if (calls.length === 0) return [];
  const output = outputs.join('').toLowerCase();
  const culprit =
    calls.find(({ result }) =>
      textsOf(result)
        .flatMap(tracesOf)
        .some((trace) => output.includes(trace.toLowerCase())),
    ) ?? calls.find(({ result }) => result !== '' && textsOf(result).length === 0);
  if (!culprit) return [];
  const isInFile = culprit.position.source.name !== TPL_SOURCE;
  return [
    {
      code: 'unstable-output',
      message: `the output changes on every render, because a template calls ${culprit.name}`,
      location: isInFile ? locationOf(culprit.position) : { file: culprit.file.path },
      notes: ['there is no cluster for lookup to read an earlier value from; set a fixed one in the values'],
    },
  ];
}

/** What can be looked for. A time, a number or a short text cannot, and is taken to be used. */
function textsOf(result: Value): ByteString[] {
  const parts = result instanceof GoObject ? [...(result.fields()?.values() ?? [])] : [result];
  return parts.filter(
    (part): part is ByteString => typeof part === 'string' && part.length >= MIN_TELLING_LENGTH,
  );
}

/** Pieces of the text as it is, of its checksum, and of any Base64 text that holds it. */
function tracesOf(text: ByteString): string[] {
  const bytes = Buffer.from(text, 'latin1');
  const start = randomPartOf(text);
  const encoded = [0, 1, 2].map((shift) =>
    bytes.toString('base64', start + shift, start + shift + SAMPLE_LENGTH + 1),
  );
  return [
    text.slice(start, start + SAMPLE_LENGTH),
    nodeCrypto().createHash('sha256').update(bytes).digest('hex').slice(0, SAMPLE_LENGTH),
    ...encoded.filter(
      (trace, shift) => trace.length >= SAMPLE_LENGTH && (shift === 0 || !trace.endsWith('=')),
    ),
  ];
}

/** Keys, certificates and password hashes begin with a fixed head. */
function randomPartOf(text: ByteString): number {
  if (text.startsWith('-----BEGIN'))
    return Math.max(text.lastIndexOf('\n', text.lastIndexOf('\n-----END') - 1) - 20, 0);
  return /\$2[aby]\$\d\d\$/.test(text) ? text.length - 20 : 0;
}
