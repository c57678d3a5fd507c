import { UsageError, type Data } from '@nx-manifests/core';
import { parsePath, type Step } from '../compare/field-path';
import type { Scalar } from '../compare/tree';

/** One `KEY=VALUE` of the command. */
export interface Assignment {
  readonly path: readonly Step[];
  readonly text: string;
}

/** An `=` within brackets or quotes is part of the key, as in `ports[port=80].name=web`. */
const KEY_AND_VALUE = /^((?:\[[^\]]*\]|"(?:[^"\\]|\\.)*"|'[^']*'|\\.|[^=[\\"'])+)=(.*)$/s;

/** From here on, Helm prints a number from a values file with an exponent. */
const FIRST_RESPELT = 1_000_000;

export function parseAssignment(written: string, position: number): Assignment {
  const [, key, text] = KEY_AND_VALUE.exec(written) ?? [];
  if (key !== undefined && text !== undefined) return { path: parsePath(key), text };
  // The argument itself is not shown, since it may be a secret that lost its key.
  throw new UsageError({
    code: 'usage',
    message: `assignment ${position + 1} is not KEY=VALUE, as in image.tag=1.4.2`,
  });
}

/**
 * The type follows the value that is there now, so that a tag stays text also when it is all digits. A number or
 * a boolean is written only if it reads back exactly as typed: `1.10` and `0123456` are always text.
 */
export function typedValue(text: string, present: Data | undefined): Scalar {
  if (text === 'null') return null;
  if (typeof present === 'string') return text;
  if (text === 'true' || text === 'false') return text === 'true';
  const number = Number(text);
  if (!/^-?\d+(\.\d+)?$/.test(text) || String(number) !== text) return text;
  const wasNumber = typeof present === 'number' || typeof present === 'bigint';
  if (Number.isSafeInteger(number))
    return wasNumber || Math.abs(number) < FIRST_RESPELT ? BigInt(number) : text;
  return wasNumber ? number : text;
}
