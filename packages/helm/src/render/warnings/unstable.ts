import type { ByteString } from '@nx-manifests/gotemplate';
import type { Diagnostic } from '../../error';
import { TPL_SOURCE } from '../functions';
import type { UnstableCall } from '../run';
import { locationOf } from '../template-error';

/** Shorter results could stand in the output by chance, or come up twice. */
const MIN_TELLING_LENGTH = 5;

/**
 * One warning if random or clock values reach the output. A call alone does not show that, since
 * `default (randAlphaNum 16) .Values.password` makes one even when the password is set.
 */
export function unstableOutput(
  calls: readonly UnstableCall[],
  outputs: readonly ByteString[],
  renderAgain: () => readonly ByteString[],
): Diagnostic[] {
  if (calls.length === 0) return [];
  const output = outputs.join('');
  const culprit =
    calls.find((call) => appearsIn(output, call)) ??
    calls.find(({ result }) => typeof result !== 'string' || result.length < MIN_TELLING_LENGTH) ??
    (differs(output, renderAgain) ? calls[0] : undefined);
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

function appearsIn(output: ByteString, { result }: UnstableCall): boolean {
  if (typeof result !== 'string' || result.length < MIN_TELLING_LENGTH) return false;
  return output.includes(result) || output.includes(Buffer.from(result, 'latin1').toString('base64'));
}

function differs(output: ByteString, renderAgain: () => readonly ByteString[]): boolean {
  try {
    return renderAgain().join('') !== output;
  } catch {
    return true;
  }
}
