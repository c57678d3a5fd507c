// Reads fields that may be absent or of the wrong type. The schema reports those, so here they count as empty.
import { fieldAt, type Data, type DataMap } from '@nx-manifests/core';

export function textAt(data: Data | undefined, ...keys: string[]): string {
  const value = fieldAt(data, ...keys);
  return typeof value === 'string' ? value : '';
}

export function listAt(data: Data | undefined, ...keys: string[]): readonly Data[] {
  const value = fieldAt(data, ...keys);
  return Array.isArray(value) ? value : [];
}

export function mapAt(data: Data | undefined, ...keys: string[]): DataMap {
  const value = fieldAt(data, ...keys);
  return value instanceof Map ? value : new Map();
}

export function numberAt(data: Data | undefined, ...keys: string[]): number | undefined {
  const value = fieldAt(data, ...keys);
  return isNumber(value) ? Number(value) : undefined;
}

export function isNumber(value: unknown): value is number | bigint {
  return typeof value === 'number' || typeof value === 'bigint';
}
