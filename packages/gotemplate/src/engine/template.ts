import type { ByteString } from '../bytes';
import { compileProgram } from '../compile/statements';
import type { FunctionTable } from '../function';
import type { Body, Definition } from '../parse/nodes';
import { parseFile } from '../parse/parser';
import type { Program } from '../run/program';
import { positionAt, type Position, type Source } from '../source';

export interface ParsedTemplate {
  readonly source: Source;
  /** What stands outside every `define`. */
  readonly root: Template;
  readonly defines: ReadonlyMap<ByteString, Template>;
}

/** `functions` is the whole table, the built-ins included. The result is immutable and can be shared. */
export function parseTemplate(source: Source, functions: FunctionTable): ParsedTemplate {
  const file = parseFile(source, functions);
  const defines = new Map<ByteString, Template>();
  file.defines.forEach((definition, name) => defines.set(name, new Template(source, definition)));
  return { source, root: new Template(source, file.root), defines };
}

/** A file's top level or one `define`. Its name is kept by the `TemplateSet` that holds it. */
export class Template {
  readonly offset: number;
  /** The body as written. */
  readonly text: ByteString;
  /** Whether the body has only white space and comments. Such a template never replaces another. */
  readonly isEmpty: boolean;
  readonly body: Body;
  private compiled: Program | undefined;

  constructor(
    readonly source: Source,
    { offset, text, isEmpty, body }: Definition,
  ) {
    this.offset = offset;
    this.text = text;
    this.isEmpty = isEmpty;
    this.body = body;
  }

  get position(): Position {
    return positionAt(this.source, this.offset);
  }

  /** Compiled on first use, since an app calls few of a library's helpers. */
  get program(): Program {
    return (this.compiled ??= compileProgram(this.body));
  }
}
