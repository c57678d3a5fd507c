// What the reader gives under `asWritten`, for a program that resolves scalars and merges maps by rules of its own.
import { GoObject, type ByteString, type Value } from '@nx-manifests/gotemplate';

export class WrittenScalar extends GoObject {
  readonly typeName = 'yaml.Node';
  readonly kind = 'struct';

  constructor(
    readonly text: ByteString,
    readonly isPlain: boolean,
    readonly tag: string | undefined,
  ) {
    super();
  }
}

/** Each item of a list, and each value of a map, is one of these. The map's own keys mean nothing. */
export class WrittenEntry extends GoObject {
  readonly typeName = 'yaml.Node';
  readonly kind = 'struct';

  constructor(
    readonly value: Value,
    readonly line: number,
    readonly key?: Value,
  ) {
    super();
  }
}
