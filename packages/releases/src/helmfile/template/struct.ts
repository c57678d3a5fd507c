import { GoObject } from '@nx-manifests/gotemplate';
import type { Dict, Value } from '@nx-manifests/helm';

/** One of the Go structs that Helmfile hands to a template. */
export class Struct extends GoObject {
  readonly kind = 'struct';
  private readonly entries: Dict;

  /** A field that is `undefined` is left out. */
  constructor(
    readonly typeName: string,
    fields: Readonly<Record<string, Value>>,
  ) {
    super();
    this.entries = new Map(Object.entries(fields).filter(([, value]) => value !== undefined));
  }

  override fields(): Dict {
    return this.entries;
  }
}
