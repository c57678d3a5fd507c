// The functions that Argo CD adds to Sprig.
import { FunctionError, goFunction, variadicFunction, type GoFunction } from '@nx-manifests/gotemplate';
import { parseYaml, stringifyYaml, toText, YamlError, type ByteString, type Value } from '@nx-manifests/helm';

const MAX_NAME_LENGTH = 253;
const DEFAULT_SLUG_LENGTH = 50n;

export const argoFunctions: Record<string, GoFunction> = {
  normalize: goFunction(['string'], normalize),
  slugify: variadicFunction([], 'any', slugify),
  toYaml: goFunction(['any'], (value) => stringifyYaml(value).replace(/\n$/, '')),
  fromYaml: goFunction(['string'], (text) => {
    const value = fromYaml(text) ?? new Map();
    if (value instanceof Map) return value;
    throw new FunctionError('the YAML text is not a map');
  }),
  fromYamlArray: goFunction(['string'], (text) => {
    const value = fromYaml(text) ?? [];
    if (Array.isArray(value)) return value;
    throw new FunctionError('the YAML text is not a list');
  }),
};

/** Makes a DNS name of any text. */
export function normalize(name: ByteString): ByteString {
  return (
    toText(name)
      // Go lowers this letter to a plain `i`, and JavaScript to two characters.
      .replaceAll('İ', 'i')
      .toLowerCase()
      .replace(/[^a-z\d.-]/gu, '-')
      .slice(0, MAX_NAME_LENGTH)
      .replace(/^[.-]+|[.-]+$/g, '')
  );
}

/** `slugify [length [keepsWords]] text` */
function slugify(...args: Value[]): ByteString {
  const text = args.length > 0 ? args.at(-1) : '';
  const [size = DEFAULT_SLUG_LENGTH, keepsWords = true] = args.slice(0, -1);
  if (typeof text !== 'string' || typeof size !== 'bigint' || typeof keepsWords !== 'boolean')
    throw new FunctionError('the arguments must be an optional length, an optional boolean, and a string');
  const length = Number(size);
  const name = normalize(text);
  const slug = (keepsWords ? name : name.slice(0, length)).split(/[.-]/).filter(Boolean).join('-');
  if (length <= 0 || slug.length <= length) return slug;
  const lastBreak = slug.lastIndexOf('-', length);
  return slug.slice(0, lastBreak < 0 ? length : lastBreak);
}

function fromYaml(text: ByteString): Value {
  try {
    return parseYaml(text);
  } catch (error) {
    if (!(error instanceof YamlError)) throw error;
    throw new FunctionError(`line ${error.line} of the YAML text: ${error.message}`);
  }
}
