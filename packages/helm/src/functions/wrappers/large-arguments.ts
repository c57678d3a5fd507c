import { ByteSlice, type GoFunction, type Value } from '@nx-manifests/gotemplate';
import { withDeadline } from '../../deadline';
import { checkWorkedSize } from '../../limits';

// A render's limits on time and memory are checked only between function calls. The limits here apply within
// a single call.

/** Below these sizes, a deadline would cost more than the call. */
const SMALL_TEXT_BYTES = 2 ** 16;
const SMALL_LIST_ITEMS = 500;

/**
 * These functions need no limit here. They only pass their arguments on, read them in a single pass, or have
 * limits of their own.
 */
const TAKES_ANY_SIZE = new Set(
  `and or not eq ne lt le gt ge len index print println default empty coalesce all any ternary
  typeOf typeIs typeIsLike kindOf kindIs deepEqual dict get set unset hasKey pluck pick omit dig keys values
  merge mergeOverwrite deepCopy list tuple concat append push prepend first last rest initial reverse compact has
  slice chunk toString toStrings squote cat contains hasPrefix hasSuffix trim trimPrefix trimSuffix trunc substr
  repeat indent nindent replace join split splitList splitn upper lower b64enc sha1sum sha256sum sha512sum`
    .toLowerCase()
    .split(/\s+/),
);

/** Gives a function a limit on the length of its texts, and a deadline when its arguments are large. */
export function boundingLargeArguments(name: string, plain: GoFunction): GoFunction {
  if (TAKES_ANY_SIZE.has(name.toLowerCase().replace(/^must/, ''))) return plain;
  const call = (...args: never[]): Value => {
    if (!args.some(isLarge)) return plain.call(...args);
    for (const argument of args) checkWorkedSize(textLength(argument));
    return withDeadline(() => plain.call(...args));
  };
  return { ...plain, call };
}

function isLarge(value: Value): boolean {
  return Array.isArray(value) ? value.length > SMALL_LIST_ITEMS : textLength(value) > SMALL_TEXT_BYTES;
}

function textLength(value: Value): number {
  return typeof value === 'string' ? value.length : value instanceof ByteSlice ? value.bytes.length : 0;
}
