import { STRING_MAP, TemplateError, TypedMap, type MissingKey } from '@nx-manifests/gotemplate';
import { sprigTemplates, toText, UnstableCallError, type ByteString, type Value } from '@nx-manifests/helm';
import { refuse, Skip } from './faults';
import { Fields } from './fields';
import { argoFunctions } from './functions';
import { textAt, type GeneratedParameters } from './parameters';

const MISSING_KEY_OPTIONS = new Map<string, MissingKey>([
  ['missingkey=default', 'invalid'],
  ['missingkey=invalid', 'invalid'],
  ['missingkey=zero', 'zero'],
  ['missingkey=error', 'error'],
]);

/** Where a generator keeps its `values`, as opposed to a key of that name in a list's element. */
const GENERATOR_VALUES =
  /^spec(\.generators\[\d+\]\.(matrix|merge))*\.generators\[\d+\]\.(git|clusters)\.values$/;

const runGoTemplate = sprigTemplates(argoFunctions);

/** Fills parameters into texts, in the syntax that the set has chosen. Each `path` is for messages. */
export class Templating {
  readonly isGo: boolean;
  private readonly missingKey: MissingKey = 'invalid';

  constructor(spec: Fields) {
    this.isGo = spec.flag('goTemplate');
    for (const option of this.isGo ? spec.texts('goTemplateOptions') : []) {
      this.missingKey =
        MISSING_KEY_OPTIONS.get(option) ??
        refuse(`spec.goTemplateOptions has the unknown option '${toText(option)}'`);
    }
  }

  fillText(text: ByteString, parameters: GeneratedParameters, path: string): ByteString {
    if (!this.isGo) return substitute(text, parameters, path);
    return naming(path, () => runGoTemplate(text, parameters, this.missingKey));
  }

  /** Fills every key and string. Like Argo CD, it drops a map's nulls, and does nothing without parameters. */
  fill(value: Value, parameters: GeneratedParameters, path: string): Value {
    if (parameters.size === 0) return value;
    if (typeof value === 'string') return this.fillText(value, parameters, path);
    if (Array.isArray(value))
      return value.map((item, index) => this.fill(item, parameters, `${path}[${index}]`));
    if (!(value instanceof Map)) return value;
    const fields = new Fields(value, path);
    if (this.isGo && GENERATOR_VALUES.test(path)) return fillEarly(fields, parameters);
    const entries = [...value].filter(([, item]) => item !== null);
    return new Map(
      entries.map(([key, item]) => [
        this.fillText(key, parameters, path),
        this.fill(item, parameters, fields.pathOf(key)),
      ]),
    );
  }

  /** Adds a generator's `values`, which may use its other parameters but not each other. */
  addValues(generator: Fields, parameters: GeneratedParameters): GeneratedParameters {
    const values = [...generator.textMap('values')].map(
      ([key, text]) => [key, this.fillText(text, parameters, generator.pathOf(`values.${key}`))] as const,
    );
    if (!this.isGo) for (const [key, text] of values) parameters.set(`values.${key}`, text);
    else if (values.length > 0) parameters.set('values', new TypedMap(STRING_MAP, values));
    return parameters;
  }
}

/** The plain syntax: `{{name}}` is replaced if there is such a parameter, and stays if not. */
function substitute(text: ByteString, parameters: GeneratedParameters, path: string): ByteString {
  if (!/\{\{[^\n]*\}\}/.test(text)) return text;
  return text.replace(/\{\{(.*?)(\}\}|$)/gs, (tag, inside: string, end: string) => {
    if (end === '') refuse(`${path} has a '{{' that is not closed`);
    const name = inside.replace(/^[ \t-\r]+|[ \t-\r]+$/g, '');
    return (name === '' ? undefined : textAt(parameters, name)) ?? tag;
  });
}

/**
 * Fills the `values` of a matrix's second generator from the first. A value that asks for any other
 * parameter is left whole, for its own generator to fill.
 */
function fillEarly(values: Fields, parameters: GeneratedParameters): Value {
  function filled(text: ByteString): ByteString {
    try {
      return runGoTemplate(text, parameters, 'error');
    } catch (error) {
      if (
        error instanceof TemplateError &&
        (error.code === 'missing-key' || /has no field/.test(error.message))
      )
        return text;
      throw error;
    }
  }
  return new Map(
    [...values.map.keys()].map((key) => [key, naming(values.pathOf(key), () => filled(values.text(key)))]),
  );
}

function naming(path: string, run: () => ByteString): ByteString {
  try {
    return run();
  } catch (error) {
    if (error instanceof UnstableCallError)
      throw new Skip(`${path} calls ${error.functionName}, which gives another result each time`);
    if (!(error instanceof TemplateError)) throw error;
    const subject = error.position.source.text.includes('\n')
      ? `line ${error.position.line} of ${path}`
      : path;
    const call = error.code === 'function-failed' ? `${error.functionName}: ` : '';
    return refuse(`${subject}: ${call}${error.message}`);
  }
}
