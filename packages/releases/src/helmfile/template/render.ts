import { DiagnosticError, once, remembered, type SourceLocation } from '@nx-manifests/core';
import {
  Execution,
  parseTemplate,
  TemplateError,
  TemplateSet,
  type FunctionTable,
  type ParsedTemplate,
  type Position,
} from '@nx-manifests/gotemplate';
import { sprigFunctions, toBytes, toText, type ByteString, type Value } from '@nx-manifests/helm';
import { posix } from 'node:path';
import type { Inputs } from '../context/inputs';
import { known } from '../context/unknown';
import { templateLines } from '../yaml/lines';
import type { LineLocator } from '../yaml/parse';
import { dataFunctions } from './data-functions';
import { guardFunction, guardFunctions, guardTemplate } from './guards';
import { outsideFunctions, type Run } from './outside-functions';

/** What a template is run with. */
export interface Scope {
  readonly inputs: Inputs;
  readonly data: () => Value;
  /** Whether a template has changed `.Values` in place. */
  hasChangedValues(): boolean;
  /** The placeholder for `.Values`, if they cannot be had. */
  readonly unknownValues?: string;
}

export interface Rendered {
  readonly text: string;
  readonly locate: LineLocator;
}

const OWN_TEXT = '<template>';
const TPL_TEXT = '<tpl>';

const functions = once((): FunctionTable => {
  const sprig = new Map(sprigFunctions());
  const own = { sprigGet: sprig.get('get')!, ...dataFunctions, ...outsideFunctions, ...guardFunctions };
  return new Map(
    [...sprig, ...Object.entries(own)].map(([name, plain]) => [name, guardFunction(name, plain)]),
  );
});

const parsedByRoot = new WeakMap<object, Map<string, ParsedTemplate>>();

/** A file's text. Only a `.gotmpl` file is a template. */
export function renderFile(scope: Scope, file: string, template = scope.inputs.text(file)): Rendered {
  const text = file.endsWith('.gotmpl')
    ? renderText(scope, template, posix.dirname(file), (line) => ({ file, line }))
    : template;
  return { text, locate: templateLines(file, template, text) };
}

/** Runs a template as Helmfile does: a missing key is an error, and the folder's `_*.tpl` files can be included. */
export function renderText(scope: Scope, text: string, directory: string, locate: LineLocator): string {
  return text.includes('{{') ? toText(new TemplateRun(scope, directory, locate).render(toBytes(text))) : text;
}

class TemplateRun implements Run {
  readonly inputs: Inputs;
  private readonly helpers = new TemplateSet();
  private readonly execution = new Execution<Run>(this.helpers, this, { missingKey: 'error' });

  constructor(
    private readonly scope: Scope,
    readonly directory: string,
    private readonly locate: LineLocator,
  ) {
    this.inputs = scope.inputs;
  }

  render(text: ByteString): ByteString {
    try {
      for (const file of this.inputs.expand(this.directory, '_*.tpl'))
        this.helpers.add(file, this.parse(file, this.inputs.read(file)!.toString('latin1')));
      return this.run(OWN_TEXT, text, this.scope.data());
    } catch (error) {
      throw error instanceof TemplateError ? this.faultOf(error) : error;
    }
  }

  location(): SourceLocation {
    return this.locationsOf(this.execution.locations())[0]!;
  }

  include(name: ByteString, data: Value): ByteString {
    return this.execution.execute(name, data);
  }

  tpl(text: ByteString, data: Value): ByteString {
    return this.run(TPL_TEXT, text, data);
  }

  private run(name: string, text: ByteString, data: Value): ByteString {
    const parsed = this.parse(name, text);
    const templates = new TemplateSet(this.helpers);
    templates.add(name, parsed);
    return this.execution.withTemplates(templates, () => this.execution.execute(parsed.root, data));
  }

  private parse(name: string, text: ByteString): ParsedTemplate {
    const { unknownValues } = this.scope;
    const parsed = remembered(parsedByRoot, this.inputs.root, () => new Map<string, ParsedTemplate>());
    return remembered(parsed, `${name}\0${unknownValues}\0${text}`, () =>
      parseTemplate({ name, text: guardTemplate(text, unknownValues) }, functions()),
    );
  }

  private faultOf({ code, message, position, callers }: TemplateError): DiagnosticError {
    // A placeholder is text, whatever the type of the value that it stands for.
    if (code === 'wrong-type')
      known(this.scope.unknownValues ?? (/\bstring\b/.test(message) && this.inputs.placeholder));
    const [location = this.locate(1), ...outer] = this.locationsOf([
      position,
      ...callers.map((call) => call.position),
    ]);
    const trail = outer.slice(0, 5).map((caller) => ({ relation: 'included from', location: caller }));
    return new DiagnosticError({ code: `template-${code}`, message, location, trail });
  }

  /** The text that `tpl` is given lies in no file, so its caller stands for it. */
  private locationsOf(positions: readonly Position[]): SourceLocation[] {
    return positions
      .filter(({ source }) => source.name !== TPL_TEXT)
      .map(({ source, line }) =>
        source.name === OWN_TEXT ? this.locate(line) : { file: source.name, line },
      );
  }
}
