import type { OutputUnit, Schema } from '@cfworker/json-schema';
import type { Diagnostic } from '@nx-manifests/core';
import { FunctionError, toBytes, toText } from '@nx-manifests/gotemplate';
import type { ChartFile } from '../../chart/chart';
import { withDeadline } from '../../deadline';
import { HelmError } from '../../error';
import { compileRegex } from '../../regex/compile';
import { locateKey, parseYaml, YamlError } from '../../yaml';
import { draftOf, expectationOf, isObject, KEYWORDS, type Draft, type SchemaObject } from './dialect';

type Library = typeof import('@cfworker/json-schema');
type Path = readonly (string | number)[];

const LIBRARY_DRAFTS = { 4: '4', 6: '7', 7: '7', 2019: '2019-09', 2020: '2020-12' } as const;
const MAX_NESTING = 500;
/** The address that Helm gives a schema. */
const BASE = 'file:///values.schema.json';
/**
 * The library matches `pattern` by JavaScript's rules. To get Go's rules, each pattern is given to it as a
 * custom format with this prefix.
 */
export const PATTERN_FORMAT = 'pattern ';

/**
 * A `values.schema.json`. The schema itself is checked as Helm checks it, and then adapted so that the
 * library gives Helm's verdicts.
 */
export class ValuesSchema {
  readonly warnings: Diagnostic[] = [];
  private readonly library = require('@cfworker/json-schema') as Library;
  private readonly references: [SchemaObject, Path][] = [];
  private readonly root: Schema;
  private readonly draft: Draft;
  private readonly lookup: ReturnType<Library['dereference']>;

  constructor(private readonly file: ChartFile) {
    this.root = this.parse();
    this.draft = draftOf(this.root) ?? 2020;
    if (!draftOf(this.root)) this.skipRemote(['$schema']);
    this.adapt(this.root, []);
    try {
      this.lookup = this.library.dereference(
        this.root,
        Object.create(null) as typeof this.lookup,
        new URL(BASE),
      );
    } catch (error) {
      throw this.fault([], `has a bad address: ${(error as Error).message}`);
    }
    for (const [schema, path] of this.references) this.resolve(schema, path);
  }

  validate(data: unknown): OutputUnit[] {
    try {
      // A pattern for keys, or many `$ref`s that refer to each other, can take exponential time.
      return withDeadline(
        () => this.library.validate(data, this.root, LIBRARY_DRAFTS[this.draft], this.lookup, false).errors,
      );
    } catch (error) {
      throw this.fault([], `cannot be applied: ${(error as Error).message.split('\n')[0]}`);
    }
  }

  private parse(): Schema {
    const text = this.file.bytes();
    try {
      return JSON.parse(toText(text)) as Schema;
    } catch (error) {
      const { message } = error as Error;
      const offset = /at position (\d+)/.exec(message)?.[1];
      const line = offset ? toText(text).slice(0, Number(offset)).split('\n').length : faultyLine(text);
      const location = { file: this.file.path, line };
      throw new HelmError({
        code: 'invalid-schema',
        message: `the schema is not JSON: ${message}`,
        location,
      });
    }
  }

  private adapt(schema: unknown, path: Path): void {
    if (path.length > MAX_NESTING) throw this.fault([], `is nested more than ${MAX_NESTING} levels deep`);
    if (typeof schema === 'boolean') return;
    if (!isObject(schema)) throw this.fault(path, 'must be a schema: an object, true or false');
    for (const [name, value] of Object.entries(schema)) {
      const keyword = KEYWORDS.get(name);
      if (!keyword) continue;
      const { takes, from = 4, until = 2020 } = keyword;
      if (this.draft < from || this.draft > until) delete schema[name];
      else if (typeof takes === 'string') this.adaptParts(name, takes, value, [...path, name]);
      else if (!takes(value, this.draft)) throw this.fault([...path, name], expectationOf(name));
    }
    if ('$ref' in schema) this.references.push([schema, [...path, '$ref']]);
    // Schema generators write ids that start with `#/` everywhere. They identify nothing, and the library
    // would report them as duplicates.
    if (String(schema['$id']).startsWith('#/')) delete schema['$id'];
    // From draft 2019 on, `format` is a description and is not checked. Helm does not know the format 'url'
    // in any draft.
    if (this.draft >= 2019 || schema['format'] === 'url') delete schema['format'];
    this.adaptPatterns(schema, path);
  }

  private adaptParts(name: string, takes: 'schema' | 'list' | 'map', value: unknown, path: Path): void {
    const isTuple = name === 'items' && Array.isArray(value) && this.draft < 2020;
    if (takes === 'list' || isTuple) {
      if (!Array.isArray(value) || value.length === 0) throw this.fault(path, 'must be a list of schemas');
      value.forEach((part, index) => this.adapt(part, [...path, index]));
    } else if (takes === 'map') {
      if (!isObject(value)) throw this.fault(path, 'must be an object');
      for (const [key, part] of Object.entries(value)) {
        if (name !== 'dependencies' || !Array.isArray(part)) this.adapt(part, [...path, key]);
      }
    } else this.adapt(value, path);
  }

  private adaptPatterns(schema: SchemaObject, path: Path): void {
    const { pattern, patternProperties, allOf = [] } = schema as Schema;
    if (pattern !== undefined) {
      const format = PATTERN_FORMAT + pattern;
      this.library.format[format] = this.matcher(pattern, [...path, 'pattern']);
      schema['allOf'] = [...allOf, { format }];
      delete schema['pattern'];
    }
    if (!patternProperties) return;
    const entries = Object.entries(patternProperties).map(([key, part]) => {
      this.matcher(key, [...path, 'patternProperties', key]);
      // Go lets any punctuation be escaped; JavaScript does not.
      return [
        key.replace(/\\([^a-zA-Z0-9])/gu, (_, mark: string) => `\\u{${mark.codePointAt(0)?.toString(16)}}`),
        part,
      ];
    });
    schema['patternProperties'] = Object.fromEntries(entries);
  }

  private matcher(pattern: string, path: Path): (text: string) => boolean {
    try {
      const regex = compileRegex(toBytes(pattern));
      return (text) => regex.test(toBytes(text));
    } catch (error) {
      throw error instanceof FunctionError
        ? this.fault(path, `is not a pattern that Go accepts: ${error.message}`)
        : error;
    }
  }

  private resolve(schema: Schema, path: Path): void {
    const address = schema.__absolute_ref__ ?? '';
    if (this.lookup[address] !== undefined || !address) return;
    const isElsewhere =
      /^(https?|urn):/.test(address) && this.lookup[address.replace(/#.*/, '')] === undefined;
    // Helm reports a broken reference in a definition only if the definition is used. In that case validation
    // finds it.
    if (!isElsewhere && (path[0] === 'definitions' || path[0] === '$defs')) return;
    if (!isElsewhere) throw this.fault(path, `refers to '${schema.$ref}', which does not exist`);
    this.lookup[address] = true;
    if (address.startsWith('http')) this.skipRemote(path);
  }

  private skipRemote(path: Path): void {
    const message =
      'rendering never uses the network, so values are not checked against this part of the schema';
    this.warnings.push({ code: 'remote-schema', message, location: this.locate(path) });
  }

  private fault(path: Path, complaint: string): HelmError {
    const message = `${path.length > 0 ? `'${path.join('/')}' in ` : ''}the schema ${complaint}`;
    return new HelmError({ code: 'invalid-schema', message, location: this.locate(path) });
  }

  private locate(path: Path): Diagnostic['location'] {
    const steps = path.map((step) => (typeof step === 'string' ? toBytes(step) : step));
    return { file: this.file.path, line: locateKey(this.file.bytes(), steps)?.line };
  }
}

/** Node does not give a position for every fault in JSON, but YAML's reader often finds the same one. */
function faultyLine(text: string): number | undefined {
  try {
    parseYaml(text);
  } catch (error) {
    if (error instanceof YamlError) return error.line;
  }
  return undefined;
}
