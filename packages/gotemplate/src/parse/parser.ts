import { toText, type ByteString } from '../bytes';
import type { FunctionTable } from '../function';
import { NameStack } from '../name-stack';
import type { Source } from '../source';
import { ParseContext } from './context';
import { Lexer } from './lexer';
import {
  compact,
  type Body,
  type Branch,
  type ChoiceNode,
  type Definition,
  type JumpNode,
  type RangeNode,
  type Statement,
  type TemplateNode,
} from './nodes';
import { stringAt } from './operands';
import { parsePipeline } from './pipeline-parser';

export interface ParsedFile {
  readonly root: Definition;
  readonly defines: ReadonlyMap<ByteString, Definition>;
}

export function parseFile(source: Source, functions: FunctionTable): ParsedFile {
  return new Parser(source, functions).parse();
}

export function describeDuplicate(name: ByteString): string {
  return `this file already has a template "${toText(name)}"; rename or remove one of the two`;
}

function isBlank(statement: Statement): boolean {
  if (typeof statement !== 'string' || /[!-~]/.test(statement)) return false;
  // The first use of a Unicode class takes milliseconds, so ASCII text is checked without one.
  return /^[\t-\r ]*$/.test(statement) || !/\P{White_Space}/u.test(toText(statement));
}

function definitionOf(offset: number, text: ByteString, body: Body): Definition {
  return { offset, text, body, isEmpty: body.every(isBlank) };
}

/** A block that is waiting for its `{{end}}`. */
interface Opening {
  readonly keyword: string;
  readonly offset: number;
}

class Parser {
  private readonly lexer: Lexer;
  private readonly context: ParseContext;
  private readonly defines = new Map<ByteString, Definition>();
  private loopDepth = 0;

  constructor(
    private readonly source: Source,
    functions: FunctionTable,
  ) {
    this.lexer = new Lexer(source);
    this.context = new ParseContext(this.lexer, functions);
  }

  parse(): ParsedFile {
    const { source, defines } = this;
    return { root: definitionOf(0, source.text, this.body(undefined)), defines };
  }

  /** Reads up to the `else` or `end` of the open block. At the top level, reads to the end of the text. */
  private body(opening: Opening | undefined): Body {
    const { lexer } = this;
    const statements: Statement[] = [];
    for (;;) {
      const text = lexer.readText();
      if (text !== '') statements.push(text);
      if (lexer.actionStart < 0) {
        return opening
          ? lexer.fail(`this {{${opening.keyword}}} is never closed; add an {{end}} for it`, opening.offset)
          : statements;
      }
      const keyword = this.keyword();
      if (keyword === 'else' || keyword === 'end')
        return opening
          ? compact(statements)
          : lexer.fail(
              `this {{${keyword}}} belongs to no open block; remove it, or look for an extra {{end}} before it`,
            );
      if (keyword === 'define' && !opening) this.define();
      else statements.push(this.statement(keyword));
    }
  }

  private statement(keyword: string): Statement {
    switch (keyword) {
      case 'if':
      case 'with':
        return this.choice(keyword);
      case 'range':
        return this.range();
      case 'break':
      case 'continue':
        return this.jump(keyword);
      case 'template':
      case 'block':
        return this.call(keyword);
      case 'define':
        return this.lexer.fail(
          'this {{define}} is inside another block; move it out, or add the missing {{end}} before it',
        );
      default:
        return { type: 'action', pipeline: parsePipeline(this.context, 'action') };
    }
  }

  private choice(type: 'if' | 'with'): ChoiceNode {
    const opening = this.open(type);
    const mark = this.context.variables.mark();
    const branches: Branch[] = [];
    let hasElse;
    do {
      this.lexer.advance();
      branches.push({ pipeline: parsePipeline(this.context, type), body: this.body(opening) });
      hasElse = this.skipElse();
    } while (hasElse && this.keyword() === type);
    const otherwise = hasElse ? this.elseBody(opening) : undefined;
    this.close();
    this.context.variables.release(mark);
    return { type, branches: compact(branches), otherwise };
  }

  private range(): RangeNode {
    const opening = this.open('range');
    const mark = this.context.variables.mark();
    this.lexer.advance();
    const pipeline = parsePipeline(this.context, 'range');
    this.loopDepth++;
    const body = this.body(opening);
    this.loopDepth--;
    const otherwise = this.skipElse() ? this.elseBody(opening) : undefined;
    this.close();
    this.context.variables.release(mark);
    return { type: 'range', pipeline, body, otherwise };
  }

  private jump(type: 'break' | 'continue'): JumpNode {
    if (this.loopDepth === 0)
      this.lexer.fail(`there is no loop for this {{${type}}}; use it only in the body of a {{range}}`);
    this.lexer.advance();
    this.expectClose(type);
    return { type };
  }

  private call(keyword: 'template' | 'block'): TemplateNode {
    const offset = this.lexer.start;
    const name = this.templateName(keyword);
    const hasData = keyword === 'block' || this.lexer.kind !== '}}';
    const pipeline = hasData ? parsePipeline(this.context, keyword) : undefined;
    if (keyword === 'block') this.definition(name, { keyword, offset });
    return { type: 'template', offset, name, pipeline };
  }

  private define(): void {
    const offset = this.lexer.start;
    const name = this.templateName('define');
    this.expectClose('the name of the template');
    this.definition(name, { keyword: 'define', offset });
  }

  private definition(name: ByteString, opening: Opening): void {
    const { lexer, context, loopDepth } = this;
    const { variables } = context;
    const bodyStart = lexer.end;
    context.enter();
    context.variables = new NameStack().push('$');
    this.loopDepth = 0;
    const body = this.body(opening);
    const text = this.source.text.slice(bodyStart, lexer.actionStart);
    this.close();
    context.variables = variables;
    this.loopDepth = loopDepth;

    const template = definitionOf(opening.offset, text, body);
    if (this.defines.get(name)?.isEmpty ?? true) this.defines.set(name, template);
    else if (!template.isEmpty) lexer.fail(describeDuplicate(name), opening.offset);
  }

  private templateName(keyword: string): ByteString {
    this.lexer.advance();
    if (this.lexer.kind !== 'string') {
      const hint = keyword === 'template' ? '; for a computed name, use include' : '';
      this.lexer.expected(`a name in quotes after ${keyword}`, hint);
    }
    const name = stringAt(this.lexer);
    this.lexer.advance();
    return name;
  }

  private keyword(): string {
    return this.lexer.kind === 'word' ? this.lexer.token : '';
  }

  private skipElse(): boolean {
    if (this.keyword() !== 'else') return false;
    this.lexer.advance();
    return true;
  }

  private elseBody(opening: Opening): Body {
    this.expectClose('else', '; "else if" continues only an {{if}}, and "else with" only a {{with}}');
    return this.body(opening);
  }

  private open(keyword: string): Opening {
    this.context.enter();
    return { keyword, offset: this.lexer.start };
  }

  private close(): void {
    if (this.keyword() !== 'end')
      this.lexer.fail(
        'this block cannot take an {{else}} here; remove it, or add the missing {{end}} before it',
      );
    this.lexer.advance();
    this.expectClose('end');
    this.context.leave();
  }

  private expectClose(after: string, hint?: string): void {
    if (this.lexer.kind !== '}}') this.lexer.expected(`}} after ${after}`, hint);
  }
}
