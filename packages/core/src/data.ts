/** Plain data. Text is ordinary text, whole numbers are bigints, and maps keep the order written. */
export type Data = null | boolean | number | bigint | string | Data[] | DataMap;
export type DataMap = Map<string, Data>;

/** Map keys and list indexes. An item of a list of named things may also be given by its name. */
export type FieldPath = readonly (string | number)[];

/** The value at a path of map keys, if there is one. */
export function fieldAt(data: Data | undefined, ...keys: string[]): Data | undefined {
  return keys.reduce((value, key) => (value instanceof Map ? value.get(key) : undefined), data);
}

/**
 * Names the type of a value for a message. Messages never show the value itself, because it may be secret.
 */
export function describeType(value: unknown): string {
  if (value === undefined) return 'an absent value';
  if (value === null) return 'null';
  if (value instanceof Map) return 'a map';
  if (Array.isArray(value)) return 'a list';
  if (value instanceof Uint8Array) return 'bytes';
  if (typeof value === 'bigint') return 'a whole number';
  return typeof value === 'object' ? 'a value that is not plain data' : `a ${typeof value}`;
}

/** The text of a string, number or boolean; nothing for any other value. */
export function scalarText(value: unknown): string | undefined {
  return value === undefined || typeof value === 'object' ? undefined : String(value);
}

/** `false` and `0` are not empty. */
export function isEmpty(value: unknown): boolean {
  if (value instanceof Map) return value.size === 0;
  return value == null || value === '' || (Array.isArray(value) && value.length === 0);
}

/** A text that is equal for equal data, whatever the order of keys. It holds all values, so it is never printed. */
export function fingerprint(data: Data): string {
  if (Array.isArray(data)) return `[${data.map(fingerprint).join()}]`;
  if (!(data instanceof Map)) return typeof data === 'string' ? JSON.stringify(data) : String(data);
  const entries = [...data].map(([key, value]) => `${JSON.stringify(key)}:${fingerprint(value)}`);
  return `{${entries.sort().join()}}`;
}
