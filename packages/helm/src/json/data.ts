import type { ByteString, Dict, Value } from '@nx-manifests/gotemplate';

/** What can be written: `GoObject`s and missing values are converted first. */
export type Data = null | boolean | number | bigint | ByteString | Value[] | Dict;

/** A struct's fields, which keep their order. */
export class OrderedFields extends Map<ByteString, Value> {}
