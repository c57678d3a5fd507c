import { toText, type ByteString } from '../bytes';
import type { FunctionTable } from '../function';
import { NameStack } from '../name-stack';
import type { Source } from '../source';
import { Template, type ParsedTemplate } from '../template';
import { Lexer } from './lexer';
import {
  compact,
  type Body,
  type Branch,
  type ChoiceNode,
  type JumpNode,
  type RangeNode,
  type Statement,
  type TemplateNode,
} from './nodes';
import { PipelineParser } from './pipeline-parser';

/** `functions` is the whole table, the built-ins included. The result is immutable and can be shared. */
export function parseTemplate(source: Source, functions: FunctionTable): ParsedTemplate {
  return new Parser(source, functions).parse();
}

/** A block that is waiting for its `{{end}}`. */
interface Opening {
  readonly keyword: string;
  readonly offset: number;
}

class Parser {
  private readonly lexer: Lexer;
  private readonly pipelines: PipelineParser;
  private readonly defines = new Map<ByteString, Template>();
  private loopDepth = 0;

  constructor(
    private readonly source: Source,
    functions: FunctionTable,
  ) {
    this.lexer = new Lexer(source);
    this.pipelines = new PipelineParser(this.lexer, functions);
  }

  parse(): ParsedTemplate {
    const { source, defines } = this;
    return { source, root: new Template(source, 0, source.text, this.body(undefined)), defines };
  }

  /** Stops on the `else` or `end` that belongs to `opening`, or without one at the end of the text. */
  private body(opening: Opening | undefined): Body {
    const { lexer } = this;
    const statements: Statement[] = [];
    for (;;) {
      const text = lexer.readText();
      if (text !== '') statements.push(text);
      if (lexer.actionStart < 0) {
        return opening
          ? lexer.fail(`unexpected EOF: this {{${opening.keyword}}} has no {{end}}`, opening.offset)
          : statements;
      }
      const keyword = this.keyword();
      if (keyword === 'else' || keyword === 'end')
        return opening ? compact(statements) : lexer.fail(`unexpected {{${keyword}}}`);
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
          'unexpected {{define}} inside another block; is an {{end}} missing before it?',
        );
      default:
        return { type: 'action', pipeline: this.pipelines.pipeline('command') };
    }
  }

  private choice(type: 'if' | 'with'): ChoiceNode {
    const opening = this.open(type);
    const mark = this.pipelines.variables.mark();
    const branches: Branch[] = [];
    let hasElse;
    do {
      this.lexer.advance();
      branches.push({ pipeline: this.pipelines.pipeline(type), body: this.body(opening) });
      hasElse = this.skipElse();
    } while (hasElse && this.keyword() === type);
    const otherwise = hasElse ? this.elseBody(opening) : undefined;
    this.close();
    this.pipelines.variables.release(mark);
    return { type, branches: compact(branches), otherwise };
  }

  private range(): RangeNode {
    const opening = this.open('range');
    const mark = this.pipelines.variables.mark();
    this.lexer.advance();
    const pipeline = this.pipelines.pipeline('range');
    this.loopDepth++;
    const body = this.body(opening);
    this.loopDepth--;
    const otherwise = this.skipElse() ? this.elseBody(opening) : undefined;
    this.close();
    this.pipelines.variables.release(mark);
    return { type: 'range', pipeline, body, otherwise };
  }

  private jump(type: 'break' | 'continue'): JumpNode {
    if (this.loopDepth === 0) this.lexer.fail(`{{${type}}} outside {{range}}`);
    this.lexer.advance();
    this.expectClose(`{{${type}}}`);
    return { type };
  }

  private call(keyword: 'template' | 'block'): TemplateNode {
    const offset = this.lexer.start;
    const context = `${keyword} clause`;
    const name = this.templateName(context);
    const hasData = keyword === 'block' || this.lexer.kind !== '}}';
    const pipeline = hasData ? this.pipelines.pipeline(context) : undefined;
    if (keyword === 'block') this.definition(name, { keyword, offset });
    return { type: 'template', offset, name, pipeline };
  }

  private define(): void {
    const offset = this.lexer.start;
    const name = this.templateName('define clause');
    this.expectClose('define clause');
    this.definition(name, { keyword: 'define', offset });
  }

  private definition(name: ByteString, opening: Opening): void {
    const { lexer, pipelines, loopDepth } = this;
    const { variables } = pipelines;
    const bodyStart = lexer.end;
    pipelines.enter();
    pipelines.variables = new NameStack().push('$');
    this.loopDepth = 0;
    const body = this.body(opening);
    const text = this.source.text.slice(bodyStart, lexer.actionStart);
    this.close();
    pipelines.variables = variables;
    this.loopDepth = loopDepth;

    const template = new Template(this.source, opening.offset, text, body);
    if (this.defines.get(name)?.isEmpty ?? true) this.defines.set(name, template);
    else if (!template.isEmpty)
      lexer.fail(`multiple definition of template "${toText(name)}"`, opening.offset);
  }

  private templateName(context: string): ByteString {
    this.lexer.advance();
    if (this.lexer.kind !== 'string') this.lexer.unexpected(context);
    const name = this.pipelines.string();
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
    this.expectClose(`the {{else}} of {{${opening.keyword}}}`);
    return this.body(opening);
  }

  private open(keyword: string): Opening {
    this.pipelines.enter();
    return { keyword, offset: this.lexer.start };
  }

  private close(): void {
    if (this.keyword() !== 'end') this.lexer.fail('expected {{end}}; found {{else}}');
    this.lexer.advance();
    this.expectClose('{{end}}');
    this.pipelines.leave();
  }

  private expectClose(context: string): void {
    if (this.lexer.kind !== '}}') this.lexer.unexpected(context);
  }
}
