import {
  goFunction,
  INT_SLICE,
  typedSlice,
  variadicFunction,
  type GoFunction,
} from '@nx-manifests/gotemplate';
import { checkListSize } from '../../limits';

/** Up to but not including `stop`; empty if `step` does not lead there. */
function range(start: number, stop: number, step: number): bigint[] {
  const length = step === 0 ? 0 : Math.max(Math.ceil((stop - start) / step), 0);
  checkListSize(length);
  const items: bigint[] = [];
  for (let index = 0; index < length; index++) items.push(BigInt(start + index * step));
  return items;
}

/** As the shell's `seq`: `LAST`, `FIRST LAST` or `FIRST STEP LAST`. */
function seq(...bounds: number[]): string {
  const last = bounds.at(-1);
  if (last === undefined || bounds.length > 3) return '';
  const [first = 1, step] = bounds.slice(0, -1);
  const direction = last < first ? -1 : 1;
  return range(first, last + direction, step ?? direction).join(' ');
}

export const sequenceFunctions: Record<string, GoFunction> = {
  until: goFunction(['int'], (count) => typedSlice(INT_SLICE, range(0, count, Math.sign(count)))),
  untilStep: goFunction(['int', 'int', 'int'], (...bounds) => typedSlice(INT_SLICE, range(...bounds))),
  seq: variadicFunction([], 'int', seq),
};
