import { remembered } from '@nx-manifests/core';
import { Skip } from '../declared/field';

const MARK = /unknown-value-(\d+)-of-nx-manifests/;

/**
 * A value that cannot be had is replaced by a mark, which travels wherever the value would: into resources, ConfigMaps
 * and further variables. So exactly the releases that end up with a mark are skipped, and no mark is ever rendered.
 */
export class Unknowns {
  private readonly numbers = new Map<string, number>();

  markFor(reason: string): string {
    return `unknown-value-${remembered(this.numbers, reason, () => this.numbers.size)}-of-nx-manifests`;
  }

  reasonIn(text: string): string | undefined {
    const number = MARK.exec(text)?.[1];
    return number === undefined ? undefined : [...this.numbers.keys()][Number(number)];
  }

  /** Skips the release if the text holds a mark. */
  refuseIn(text: string): void {
    const reason = this.reasonIn(text);
    if (reason !== undefined) throw new Skip(reason);
  }
}

export function withoutMarks(text: string): string {
  return text.replace(new RegExp(MARK, 'g'), 'unknown');
}
