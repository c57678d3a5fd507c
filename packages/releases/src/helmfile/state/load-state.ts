import type { Diagnostic } from '@nx-manifests/core';
import { posix } from 'node:path';
import type { Inputs } from '../context/inputs';
import { Skip } from '../context/unknown';
import { renderText } from '../template/render';
import { templateLines } from '../yaml/lines';
import { Node } from '../yaml/node';
import { parseNodes } from '../yaml/parse';
import {
  emptyEnvironment,
  loadEnvironment,
  mergeEnvironments,
  scopeOf,
  type Environment,
} from './environment';
import { mergeFields, mergeOverBase } from './merge';

/** One helmfile in one environment, with its parts and bases merged. */
export interface State {
  readonly file: string;
  /** Where its paths start, and also those of its bases. */
  readonly directory: string;
  readonly fields: Node;
  readonly environment: Environment;
}

export interface StateRequest {
  readonly inputs: Inputs;
  readonly file: string;
  readonly environmentName: string;
  /** The parent's environment, if `inherits` asks for it. */
  readonly inherited?: Environment;
  readonly overrides?: Environment;
  /** Hears of each environment that is listed, even if a later part fails. */
  readonly onEnvironment?: (name: string, spec: Node) => void;
}

/** Gives nothing for a helmfile that does not have the environment: Helmfile passes such a file over. */
export function loadState(request: StateRequest): State | undefined {
  const { inputs, file, environmentName, inherited, overrides } = request;
  if (inputs.variable('HELMFILE_GO_YAML_V3') === 'false')
    throw new Skip('HELMFILE_GO_YAML_V3 asks for an older way to read YAML');
  const state = loadParts(request, file, inherited ?? emptyEnvironment(environmentName));
  const needsEnvironments = environmentName !== 'default' && !inherited && !overrides;
  if (!state || (needsEnvironments && state.fields.get('environments').isBlank)) return undefined;
  const [own, given] = [state.fields.get('namespace'), inputs.variable('HELMFILE_NAMESPACE')];
  if (!given) return state;
  if (!own.isBlank) own.fail("a helmfile cannot have a 'namespace' while HELMFILE_NAMESPACE is set");
  return { ...state, fields: state.fields.withField('namespace', own.withText(given)) };
}

/** Each part is rendered with the values that the parts before it have given. */
function loadParts(
  request: StateRequest,
  file: string,
  start: Environment,
  isBase = false,
): State | undefined {
  const { inputs, overrides, environmentName } = request;
  const directory = posix.dirname(request.file);
  const content = inputs.text(file).replaceAll('\r\n', '\n');
  const isTemplate =
    file.endsWith('.gotmpl') ||
    (content.includes('{{') && inputs.variable('HELMFILE_RENDER_YAML') === 'true');
  const nothing = new Node(undefined, file, () => ({ file, line: 1 }));
  if (!isBase && /^\s*$/.test(content.replace(/^\s*(#.*|---)$/gm, ''))) nothing.fail('the helmfile is empty');
  let [fields, environment, firstLine] = [nothing, start, 1];

  for (const part of content.split('\n---\n')) {
    const before = mergeEnvironments(environment, overrides);
    const text = isTemplate
      ? renderText(scopeOf(inputs, before), part, directory, templateLines(file, part, part, firstLine))
      : part;
    const documents = parseNodes(text, templateLines(file, part, text, firstLine));
    const own = documents.reduce((lower, higher) => mergeFields(lower, higher, 'join'), nothing);
    if (isBase && !own.get('bases').isBlank) own.get('bases').fail('a base cannot have bases of its own');
    const layers = [
      ...own
        .get('bases')
        .items()
        .map((item) => loadBase(request, item, before)),
      own,
    ];
    const merged = layers.reduce(mergeOverBase);
    for (const [name, spec] of merged.get('environments').entries()) request.onEnvironment?.(name, spec);
    environment = loadEnvironment(inputs, directory, merged, before);
    inputs.root.warnings.push(...replacedLists(fields, merged));
    fields = mergeFields(fields, merged, 'replace');
    const listed = fields.get('environments').entries();
    if (!isBase && environmentName !== 'default' && listed.size > 0 && !listed.has(environmentName))
      return undefined;
    firstLine += part.split('\n').length + 1;
  }
  return { file, directory, fields, environment };
}

function loadBase(request: StateRequest, item: Node, environment: Environment): Node {
  const file = request.inputs.locate(posix.dirname(request.file), item.text());
  if (!request.inputs.isFile(file)) item.fail(`there is no base ${file}`);
  return loadParts(request, file, environment, true)!.fields;
}

function replacedLists(earlier: Node, later: Node): Diagnostic[] {
  return ['releases', 'helmfiles']
    .filter((key) => !earlier.get(key).isBlank && !later.get(key).isBlank)
    .map((key) => ({
      code: 'ignored-field',
      message: `these '${key}' have no effect, since a later part of the helmfile replaces the list`,
      location: earlier.get(key).location,
    }));
}
