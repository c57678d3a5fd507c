import type { ByteString } from '../bytes';
import type { Frame } from './frame';

/** A place in a program. The compiler fills in `index` when it gets there. */
export interface Label {
  index: number;
}

/** Text to write, a place to jump to, or code that may return such a place. */
export type Instruction = ByteString | Label | ((frame: Frame) => Label | undefined);

/**
 * A flat list in which `if` and `range` are jumps. Nested calls would use too much stack for the thousand
 * nested `include`s that Helm allows.
 */
export interface Program {
  readonly instructions: readonly Instruction[];
  readonly slotCount: number;
}

/** The slots that start out holding the template's data. `$` can be assigned to, so dot has its own. */
export const ROOT_SLOT = 0;
export const DOT_SLOT = 1;

export function runInstructions(instructions: readonly Instruction[], frame: Frame): void {
  for (let index = 0; index < instructions.length; frame.meter.steps++) {
    const instruction = instructions[index++]!;
    if (typeof instruction === 'string') {
      frame.output += instruction;
    } else {
      const jump = typeof instruction === 'function' ? instruction(frame) : instruction;
      if (jump !== undefined) index = jump.index;
    }
  }
}
