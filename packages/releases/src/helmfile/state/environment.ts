import { DiagnosticError, once } from '@nx-manifests/core';
import { deepCopy, toBytes, type Dict, type Value } from '@nx-manifests/helm';
import { holdsEncryptedValues } from '@nx-manifests/workspace';
import { isDeepStrictEqual } from 'node:util';
import { decryptedText } from '../context/decrypt';
import type { Inputs } from '../context/inputs';
import { placeholderFor, Skip } from '../context/unknown';
import { renderFile, type Scope } from '../template/render';
import { Struct } from '../template/struct';
import type { Node } from '../yaml/node';
import { parseNode } from '../yaml/parse';
import { listedFiles, type FileList } from './listed-files';
import { layered, overridden } from './merge';

/** The environment as far as a helmfile has been read. */
export interface Environment {
  readonly name: string;
  readonly kubeContext: string;
  /** From the helmfile's own `values`. */
  readonly defaults: Dict;
  readonly values: Dict;
  /** Set once a source of values cannot be read. It could hold any key, so then no value is known. */
  readonly unknownValues?: string;
}

export function emptyEnvironment(name: string): Environment {
  return { name, kubeContext: '', defaults: new Map(), values: new Map() };
}

export function mergeEnvironments(lower: Environment, higher?: Environment): Environment {
  if (!higher) return lower;
  return {
    ...lower,
    defaults: layered(lower.defaults, higher.defaults),
    values: layered(lower.values, higher.values),
    unknownValues: lower.unknownValues ?? higher.unknownValues,
  };
}

export function stateValuesOf({ defaults, values }: Environment): Dict {
  return layered(defaults, values);
}

/** What templates see. They may change maps in place, so each scope has its own copies. */
export function scopeOf(
  inputs: Inputs,
  environment: Environment,
  others: Readonly<Record<string, Value>> = {},
  values = (): Dict => stateValuesOf(environment),
): Scope {
  const { name, kubeContext, unknownValues } = environment;
  let hasChanged = (): boolean => false;
  const data = once(() => {
    const copy = (dict: Dict): Value => (unknownValues ? undefined : deepCopy(dict));
    const original = values();
    const Values = copy(original);
    hasChanged = () => !unknownValues && !isDeepStrictEqual(Values, deepCopy(original));
    const Environment = new Struct('environment.Environment', {
      Name: toBytes(name),
      KubeContext: toBytes(kubeContext),
      Values: copy(environment.values),
      Defaults: copy(environment.defaults),
      CLIOverrides: new Map(),
    });
    return new Struct('state.templateData', {
      Environment,
      Namespace: toBytes(inputs.variable('HELMFILE_NAMESPACE') ?? ''),
      Values,
      StateValues: Values,
      ...others,
    });
  });
  return { inputs, data, unknownValues, hasChangedValues: () => hasChanged() };
}

/** Adds what one part of a helmfile gives to the environment. */
export function loadEnvironment(
  inputs: Inputs,
  directory: string,
  state: Node,
  before: Environment,
): Environment {
  const spec = state.get('environments').get(before.name);
  const handler = spec.get('missingFileHandler');
  const kubeContext = before.kubeContext || spec.get('kubeContext').rawText();
  return unlessUnknown(inputs, { ...before, kubeContext }, () => {
    const secrets = loadSecrets(
      { inputs, directory, handlers: [handler, state.get('missingFileHandler')] },
      spec,
    );
    const values = loadValues(
      { inputs, directory, handlers: [handler] },
      spec.get('values'),
      before,
      isFallback(spec),
    );
    const defaults = loadValues({ inputs, directory, handlers: [] }, state.get('values'), before);
    return {
      values: layered(before.values, overridden(values, secrets)),
      defaults: overridden(before.defaults, defaults),
    };
  });
}

/** The `values` that an entry of `helmfiles` hands down. */
export function loadOverrides(inputs: Inputs, directory: string, list: Node, name: string): Environment {
  const empty = emptyEnvironment(name);
  return unlessUnknown(inputs, empty, () => ({
    values: loadValues({ inputs, directory, handlers: [] }, list, empty),
  }));
}

function unlessUnknown(inputs: Inputs, before: Environment, load: () => Partial<Environment>): Environment {
  try {
    return { ...before, ...load() };
  } catch (error) {
    if (!(error instanceof Skip)) throw error;
    inputs.placeholder = before.unknownValues ?? placeholderFor(error.message);
    return { ...before, unknownValues: inputs.placeholder };
  }
}

function isFallback(spec: Node): boolean {
  const strategy = spec.get('mergeStrategy');
  if (!['', 'override', 'fallback'].includes(strategy.text()))
    strategy.fail("'mergeStrategy' must be override or fallback");
  return strategy.text() === 'fallback';
}

/** With `firstWins`, a template also sees the values that are listed before it. */
function loadValues(place: FileList, list: Node, before: Environment, firstWins = false): Dict {
  let result: Dict = new Map();
  const add = (values: Dict): void => {
    result = firstWins ? layered(values, result) : overridden(result, values);
  };
  const seen = (): Dict => overridden(firstWins ? result : new Map(), stateValuesOf(before));
  for (const item of list.items()) {
    if (item.isMap) add(item.dict());
    else
      for (const file of listedFiles(place, item, 'values'))
        add(readValues(scopeOf(place.inputs, before, {}, seen), file));
  }
  return result;
}

function loadSecrets(place: FileList, spec: Node): Dict {
  const { inputs } = place;
  const files = spec
    .get('secrets')
    .items()
    .flatMap((item) => listedFiles(place, item, 'secrets'));
  return files.reduce<Dict>((lower, file) => {
    inputs.secretFiles.add(file);
    const values = holdsEncryptedValues(inputs.workspace.files, file)
      ? decrypted(inputs, file)
      : readValues(scopeOf(inputs, emptyEnvironment('')), file);
    if (file.endsWith('.gotmpl')) inputs.addSecrets(values);
    return overridden(lower, values);
  }, new Map());
}

function readValues(scope: Scope, file: string): Dict {
  const { inputs } = scope;
  if (file.endsWith('.hcl')) throw new Skip(`it needs values from ${file}, and HCL is not read`);
  if (!file.endsWith('.gotmpl') && inputs.workspace.holdsSecrets(file, [])) inputs.secretFiles.add(file);
  if (holdsEncryptedValues(inputs.workspace.files, file))
    throw new Skip(`${file} is encrypted, but is not listed under 'secrets'`);
  const { text, locate } = renderFile(scope, file);
  const message = 'Helmfile ignores these values and all below them: the first YAML document ends here';
  const onIgnoredText = (line: number): void =>
    void inputs.root.warnings.push({ code: 'ignored-field', message, location: locate(line) });
  return parseNode(text, locate, onIgnoredText).dict();
}

function decrypted(inputs: Inputs, file: string): Dict {
  const { workspace } = inputs;
  // Unlike a release's secrets, these are not run as a template.
  if (file.endsWith('.gotmpl')) {
    const text = decryptedText(inputs, inputs.read(file)!, `the secrets file ${file}`);
    return parseNode(text, (line) => ({ file, line })).dict();
  }
  // Helm reads every number as a float, and Helmfile does not.
  const withIntegers = (value: Value): Value => {
    if (value instanceof Map) return new Map([...value].map(([key, inner]) => [key, withIntegers(inner)]));
    if (Array.isArray(value)) return value.map(withIntegers);
    return typeof value === 'number' && Number.isSafeInteger(value) ? BigInt(value) : value;
  };
  try {
    return withIntegers(workspace.values.read(file)) as Dict;
  } catch (error) {
    if (!(error instanceof DiagnosticError) || error.diagnostic.code !== 'sops') throw error;
    throw new Skip(`it needs the secrets file ${file}: ${error.message}`);
  }
}
