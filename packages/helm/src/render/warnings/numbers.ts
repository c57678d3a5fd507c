import type { Position } from '@nx-manifests/gotemplate';
import type { Diagnostic } from '../../error';
import type { FileRemarks, RespeltNumber } from '../../values/remarks';
import { TPL_SOURCE } from '../functions';
import { locationOf } from '../template-error';

/** Notices when a template prints a number from a values file in another spelling, as `1.1` for `1.10`. */
export class NumberWatch {
  private readonly respelt: readonly RespeltNumber[];
  private readonly found = new Map<RespeltNumber, Diagnostic>();

  constructor(private readonly remarks: readonly FileRemarks[]) {
    this.respelt = remarks.flatMap((file) => file.respeltNumbers);
  }

  /** `undefined` where there is nothing to notice, which spares the engine finding positions. */
  get listener(): ((value: number, position: Position) => void) | undefined {
    return this.respelt.length > 0 ? (value, position) => this.notice(value, position) : undefined;
  }

  get warnings(): Diagnostic[] {
    return [...this.found.values()];
  }

  /** A number does not know where it came from. If several are equal, the template's line must name the key. */
  private notice(value: number, position: Position): void {
    const candidates = this.respelt.filter((number) => number.value === value);
    if (candidates.every((number) => this.found.has(number))) return;
    const printedAt = locationOf(position);
    const words = printedAt.lineText?.split(/[^\w-]+/) ?? [];
    const isAmbiguous = this.remarks.some(({ plainNumbers }) => plainNumbers.has(value));
    const number =
      candidates.findLast(({ key }) => key !== undefined && words.includes(key)) ??
      (isAmbiguous || new Set(candidates.map(({ key }) => key)).size > 1 ? undefined : candidates.at(-1));
    if (!number || this.found.has(number)) return;
    this.found.set(number, {
      code: 'respelt-number',
      message: `${subjectOf(number)} is printed ${changeOf(number)}; quote it to keep it as typed`,
      location: number.location,
      trail: printedAt.file === TPL_SOURCE ? [] : [{ relation: 'printed at', location: printedAt }],
    });
  }
}

function subjectOf({ key }: RespeltNumber): string {
  return key === undefined ? 'this number' : `the number in '${key}'`;
}

/** By example, since the number itself may be a secret. */
function changeOf({ value, written }: RespeltNumber): string {
  const size = Math.abs(value);
  if (size >= 1e6 || (size < 1e-4 && size > 0)) return 'with an exponent (as 1234567 becomes 1.234567e+06)';
  if (/^[+-]?0\d+$/.test(written))
    return 'without its leading zero (as 0123 becomes 83, since it is read as octal)';
  return /\.\d*0$/.test(written) ? 'without its last zeros (as 2.30 becomes 2.3)' : 'in another spelling';
}
