import type { Code, FieldPath } from '@nx-manifests/core';

/** Something in one resource that Kubernetes would refuse, or that could not be checked. */
export interface Problem {
  readonly code: Code;
  readonly path: FieldPath;
  /** It may name keys, but it never quotes a field's value, which may be secret. */
  readonly message: string;
  readonly notes?: readonly string[];
}

/** A place in a resource, at which problems can be reported. */
export class Place {
  constructor(
    readonly problems: Problem[] = [],
    private readonly parent?: Place,
    private readonly step?: string | number,
  ) {}

  get path(): FieldPath {
    return this.parent ? [...this.parent.path, this.step!] : [];
  }

  at(...steps: (string | number)[]): Place {
    return steps.reduce<Place>((place, step) => new Place(this.problems, place, step), this);
  }

  report(code: Code, message: string, notes?: readonly string[]): void {
    this.problems.push({ code, path: this.path, message, notes });
  }
}
