import { NameStack } from '../name-stack';
import type { VariableNode } from '../parse/nodes';
import { describeUndeclared } from '../parse/operands';
import type { Evaluator, Frame } from '../run/frame';
import { DOT_SLOT, ROOT_SLOT } from '../run/program';
import type { Value } from '../value';

interface Binding {
  readonly slot: number;
  /** Declared in an operand that `and` or `or` may skip. */
  isOptional: boolean;
}

export type Setter = (value: Value, frame: Frame) => void;

/** Marks the slot of a declaration that was skipped. Compared by identity. */
const UNDECLARED: Value = [];

/** Gives each variable of one template a slot, so that no name is looked up while it runs. */
export class Scope {
  slotCount = DOT_SLOT + 1;
  private readonly bindings = new NameStack<Binding>().push('$', { slot: ROOT_SLOT, isOptional: false });

  newSlot(): number {
    return this.slotCount++;
  }

  mark(): number {
    return this.bindings.mark();
  }

  release(mark: number): void {
    this.bindings.release(mark);
  }

  declare({ name }: VariableNode): Setter {
    const slot = this.newSlot();
    this.bindings.push(name, { slot, isOptional: false });
    return (value, frame) => void (frame.slots[slot] = value);
  }

  /** Wraps an evaluator that may skip the declarations made since the mark. */
  withOptionalDeclarations(mark: number, evaluate: Evaluator): Evaluator {
    const optional = this.bindings.since(mark);
    if (optional.length === 0) return evaluate;
    for (const binding of optional) binding.isOptional = true;
    return (dot, frame) => {
      for (const { slot } of optional) frame.slots[slot] = UNDECLARED;
      return evaluate(dot, frame);
    };
  }

  getter(variable: VariableNode): Evaluator {
    const slot = this.resolve(variable);
    return typeof slot === 'number'
      ? (_, frame) => frame.slots[slot]
      : (_, frame) => frame.slots[slot(frame)];
  }

  setter(variable: VariableNode): Setter {
    const slot = this.resolve(variable);
    return (value, frame) => void (frame.slots[typeof slot === 'number' ? slot : slot(frame)] = value);
  }

  /**
   * Finds a variable's slot. Some undeclared variables pass the parser, such as `$x` in a lone `$x = 1`, and
   * fail when they run.
   */
  private resolve({ name, offset }: VariableNode): number | ((frame: Frame) => number) {
    const nearest = this.bindings.find(name);
    if (nearest && !nearest.item.isOptional) return nearest.item.slot;
    return (frame) => {
      let found = nearest;
      while (found && frame.slots[found.item.slot] === UNDECLARED) found = found.hidden;
      if (!found) throw frame.error('unknown-variable', describeUndeclared(name), offset);
      return found.item.slot;
    };
  }
}
