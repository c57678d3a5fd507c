import {
  describeType,
  DiagnosticError,
  isEmpty,
  type Data,
  type FieldPath,
  type SourceLocation,
} from '@nx-manifests/core';
import type { ValuesOrigin } from '@nx-manifests/workspace';

/** Says where a field is written. `hint` is text that its line is likely to hold. */
export type Locator = (path: FieldPath, hint?: string) => ValuesOrigin;

/** Thrown for what cannot be rendered faithfully. Its message follows "skipped, because". */
export class Skip extends Error {}

/** A field of an Application, present or not, that knows where it is written. */
export class Field {
  constructor(
    readonly value: Data | undefined,
    private readonly locator: Locator,
    private readonly path: FieldPath = [],
    /** Set for a map that is made of these two. */
    private readonly merge?: { readonly base: Field; readonly patch: Field },
  ) {}

  get isPresent(): boolean {
    return this.value != null;
  }

  /** As in `spec.sources[0].helm`. */
  get label(): string {
    const steps = this.path.map((step) => (typeof step === 'number' ? `[${step}]` : `.${step}`));
    return steps.join('').slice(1);
  }

  get location(): SourceLocation {
    return this.origin().location;
  }

  origin(hint?: string): ValuesOrigin {
    return this.locator(this.path, hint);
  }

  get(key: string): Field {
    if (this.merge) return this.merge.base.get(key).patchedBy(this.merge.patch.get(key));
    return new Field(this.map().get(key), this.locator, [...this.path, key]);
  }

  keys(): string[] {
    return [...this.map().keys()];
  }

  items(): Field[] {
    const items = this.value ?? [];
    if (!Array.isArray(items)) return this.refuse('a list');
    return items.map((item, index) => new Field(item, this.locator, [...this.path, index]));
  }

  /** Empty if absent. A fraction is refused, since YAML has already turned `1.10` into `1.1`. */
  text(): string {
    const value = this.value ?? '';
    return typeof value === 'object' || typeof value === 'number' ? this.refuse('a string') : String(value);
  }

  flag(): boolean {
    const value = this.value ?? false;
    return typeof value === 'boolean' ? value : this.refuse('true or false');
  }

  without(keys: readonly string[]): Field {
    const kept = [...this.map()].filter(([key]) => !keys.includes(key));
    return new Field(new Map(kept), this.locator, this.path);
  }

  /** Applies a JSON merge patch: maps are merged, `null` deletes, and all else replaces. */
  patchedBy(patch: Field): Field {
    if (patch.value === undefined) return this;
    if (!(patch.value instanceof Map)) return patch;
    const base = this.value instanceof Map ? this : new Field(undefined, this.locator, this.path);
    return new Field(mergePatch(base.value, patch.value), patch.locator, patch.path, { base, patch });
  }

  /** Skips the release if this map holds a field that is not among `known`. */
  allowOnly(known: readonly string[]): void {
    const unknown = this.keys().find((key) => !known.includes(key) && !isEmpty(this.get(key).value));
    if (unknown !== undefined)
      throw new Skip(`the field '${this.get(unknown).label}' is unknown, and could change the output`);
  }

  fail(message: string, notes?: readonly string[]): never {
    throw new DiagnosticError({ code: 'invalid-declaration', message, location: this.location, notes });
  }

  private map(): ReadonlyMap<string, Data> {
    const map = this.value ?? new Map<string, Data>();
    return map instanceof Map ? map : this.refuse('a map');
  }

  private refuse(expected: string): never {
    const subject = this.label ? `'${this.label}'` : 'the file';
    return this.fail(`${subject} must be ${expected}, not ${describeType(this.value)}`);
  }
}

function mergePatch(base: Data | undefined, patch: Data): Data {
  if (!(patch instanceof Map)) return patch;
  const merged = new Map(base instanceof Map ? base : []);
  for (const [key, value] of patch) {
    if (value === null) merged.delete(key);
    else merged.set(key, mergePatch(merged.get(key), value));
  }
  return merged;
}
