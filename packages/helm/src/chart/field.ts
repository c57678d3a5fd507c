import type { Diagnostic, SourceLocation } from '@nx-manifests/core';
import { toText, type ByteString, type Dict, type Value } from '@nx-manifests/gotemplate';
import { HelmError } from '../error';
import { decodeFile, locateKey, parseYaml, strayNoBreakSpaces } from '../yaml';
import { readingFile } from '../yaml/files';
import { fieldKey, scalarText } from './scalar-text';

type KeyPath = readonly (ByteString | number)[];

/** A value in a `Chart.yaml`, read with Helm's type conversions. It knows its line, for error messages. */
export class Field {
  private constructor(
    readonly file: string,
    private readonly source: ByteString,
    private readonly path: KeyPath,
    readonly value: Value,
  ) {}

  static parse(content: Buffer, file: string): Field {
    return readingFile(file, () => {
      const source = decodeFile(content);
      return new Field(file, source, [], parseYaml(source, { numbers: 'exact' }));
    });
  }

  get(name: string): Field {
    const map = this.map();
    const key = map ? fieldKey(map, name) : name;
    return this.child(key, map?.get(key));
  }

  items(): Field[] {
    if (this.value == null) return [];
    if (!Array.isArray(this.value)) throw this.error('must be a list');
    return this.value.map((item, index) => this.child(index, item));
  }

  entries(): [string, Field][] {
    return [...(this.map() ?? [])].map(([key, value]) => [toText(key), this.child(key, value)]);
  }

  text(): string {
    const text = scalarText(this.value);
    if (text === undefined) throw this.error('must be a single value, not a list or a map');
    return toText(text);
  }

  /** The text as one printable line; `undefined` if it is empty. */
  line(): string | undefined {
    const text = this.text();
    if (/^[ -~]*$/.test(text)) return text || undefined;
    return text.replace(/\p{White_Space}/gu, ' ').replace(/\p{C}/gu, '') || undefined;
  }

  flag(): boolean {
    if (this.value != null && typeof this.value !== 'boolean') throw this.error('must be true or false');
    return this.value === true;
  }

  /** The location of this field. If the field is absent, the location of its nearest parent. */
  location(): SourceLocation {
    for (let length = this.path.length; length > 0; length--) {
      const line = locateKey(this.source, this.path.slice(0, length))?.line;
      if (line === undefined) continue;
      return { file: this.file, line, lineText: toText(this.source.split('\n')[line - 1] ?? '').trimEnd() };
    }
    return { file: this.file, line: 1 };
  }

  error(complaint: string): HelmError {
    const name = this.path.map((step) => (typeof step === 'number' ? `[${step}]` : `.${step}`)).join('');
    const subject = name ? `'${toText(name.slice(1))}'` : 'the file';
    return new HelmError({
      code: 'invalid-chart',
      message: `${subject} ${complaint}`,
      location: this.location(),
      notes: this.spaceWarnings().map(({ message, location }) => `at line ${location?.line}, ${message}`),
    });
  }

  /**
   * Warns of no-break spaces that change the file's meaning. Helm reads them as text, and gives no warning.
   */
  spaceWarnings(): Diagnostic[] {
    return strayNoBreakSpaces(this.source).map(({ message, line, column }) => ({
      code: 'no-break-space',
      message,
      location: { file: this.file, line, column },
    }));
  }

  private map(): Dict | undefined {
    if (this.value == null) return undefined;
    if (!(this.value instanceof Map)) throw this.error('must be a map of keys and values');
    return this.value;
  }

  private child(step: ByteString | number, value: Value): Field {
    return new Field(this.file, this.source, [...this.path, step], value);
  }
}
