import { fault } from '../fault';

/** The parser's own message is dropped, because it quotes the text, which may hold secrets. */
export function parseJson(content: Buffer | string, what: string): unknown {
  try {
    return JSON.parse(content.toString().replace(/^\ufeff/, ''));
  } catch {
    throw fault('invalid-json', `${what} is not valid JSON`);
  }
}

export function member(value: unknown, key: string): unknown {
  return entriesOf(value).find(([name]) => name === key)?.[1];
}

export function entriesOf(value: unknown): [string, unknown][] {
  return typeof value === 'object' && value !== null ? Object.entries(value) : [];
}

/** `''` for anything but a string. */
export function textMember(value: unknown, key: string): string {
  const text = member(value, key);
  return typeof text === 'string' ? text : '';
}

export function listMember(value: unknown, key: string): unknown[] {
  const list = member(value, key);
  return Array.isArray(list) ? list : [];
}
