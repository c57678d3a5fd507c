// The flags that Helmfile gives to Helm, apart from values files.
import { DiagnosticError } from '@nx-manifests/core';
import { toText } from '@nx-manifests/helm';
import type { ChartSource, Inclusions, SetEntry } from '@nx-manifests/workspace';
import { known, Skip } from '../context/unknown';
import type { Node } from '../yaml/node';
import { warnIgnored, type ReleaseContext } from './context';
import { allowOnly } from './fields';
import { refuseReferences } from './references';

export interface Flags {
  readonly options: Pick<ChartSource, 'kubeVersion' | 'apiVersions' | 'skipSchemaValidation'>;
  readonly sets: readonly SetEntry[];
  readonly inclusions: Inclusions;
}

interface Argument {
  readonly name: string;
  readonly value: string;
  readonly node: Node;
}

const READ_ARGUMENTS =
  /^--(set|set-string|kube-version|api-versions|skip-schema-validation|(skip|include)-crds|no-hooks|skip-tests)$/;
const APPLY_ARGUMENTS =
  /^--(atomic|burst-limit|cleanup-on-fail|create-namespace|debug|description|disable-openapi-validation|dry-run|force.*|hide-notes|history-max|insecure-skip-tls-verify|install|kube-.*|kubeconfig|plain-http|qps|reset-values|rollback-on-failure|server-side|take-ownership|timeout|validate|wait.*)$/;

/** These act on templates, and so come too late for a chart that Helmfile has rendered beforehand. */
const TEMPLATE_ARGUMENTS = /^--(set|set-string|kube-version|api-versions)$/;

/** To patch a chart, Helmfile first renders it with only some of the flags. Then `isPrerendered` is set. */
export function flagsOf(context: ReleaseContext, isPrerendered: boolean): Flags {
  const { state, release } = context;
  const defaults = state.fields.get('helmDefaults');
  const isLost = (node: Node, name: string): boolean => {
    const message = `'${name}' has no effect on a release with patches, transformers or 'forceNamespace', or with no chart: Helmfile drops it`;
    if (isPrerendered) warnIgnored(context, node, message);
    return isPrerendered;
  };
  const itemsOf = (key: string): Node[] =>
    release
      .get(key)
      .items()
      .filter(() => !isLost(release.get(key), key));
  const given = [
    ...argumentsOf(defaults, ['args', 'syncArgs']).filter(
      ({ name, node }) => !(TEMPLATE_ARGUMENTS.test(name) && isLost(node, name)),
    ),
    ...argumentsOf(defaults, ['templateArgs']),
  ];
  const named = (name: string): Argument[] => given.filter((argument) => argument.name === name);
  const isOn = (name: string): boolean => named(name).some(({ value }) => value !== 'false');
  const nearest = (key: string): Node => (release.get(key).isBlank ? state.fields : release).get(key);
  const apiVersions = [
    ...nearest('apiVersions').texts(),
    ...named('--api-versions').flatMap(({ value }) => value.split(',')),
  ];
  const fromArguments = (name: string, flag: SetEntry['flag']): SetEntry[] =>
    named(name).map(({ value, node }) => setEntry(flag, value, node));
  const sets = release
    .get('set')
    .items()
    .flatMap((item) => setOf(context, item, 'set'));
  return {
    options: {
      kubeVersion: named('--kube-version').at(-1)?.value ?? (nearest('kubeVersion').text() || undefined),
      apiVersions: apiVersions.length > 0 ? apiVersions : undefined,
      skipSchemaValidation:
        isOn('--skip-schema-validation') ||
        [release, defaults].some((node) => node.get('skipSchemaValidation').flag()) ||
        undefined,
    },
    // Helm applies every `--set`, then every `--set-string`, and then every `--set-file`.
    sets: [
      ...sets.filter(({ flag }) => flag === 'set'),
      ...itemsOf('env').map((item) => variableSet(context, item)),
      ...fromArguments('--set', 'set'),
      ...itemsOf('setString').flatMap((item) => setOf(context, item, 'setString')),
      ...fromArguments('--set-string', 'setString'),
      ...sets.filter(({ flag }) => flag === 'setFile'),
    ],
    inclusions: {
      includeCrds: !defaults.get('skipCRDs').flag() && !isOn('--skip-crds'),
      includeHooks: !isOn('--no-hooks'),
      includeTests: false,
    },
  };
}

function argumentsOf(defaults: Node, keys: readonly string[]): Argument[] {
  const found: Argument[] = [];
  for (const node of keys.flatMap((key) => defaults.get(key).items())) {
    for (const word of node.text().split(/\s+/).filter(Boolean)) {
      const [, name, value = ''] = /^(-[^=]*)(?:=(.*))?$/.exec(word) ?? [];
      if (name) found.push({ name, value, node });
      else found.push({ name: '', node, ...found.pop(), value: word });
    }
  }
  const unknown = found.find(({ name }) => !READ_ARGUMENTS.test(name) && !APPLY_ARGUMENTS.test(name));
  if (unknown)
    throw new Skip(`'helmDefaults' gives Helm the flag '${unknown.name}', which could change the output`);
  return found;
}

/** Helmfile passes over an item whose value is empty. */
function setOf({ inputs, state }: ReleaseContext, item: Node, flag: 'set' | 'setString'): SetEntry[] {
  allowOnly(item, ['name', 'value', 'file', 'values']);
  const name = escape(item.get('name').text());
  const [value, file, list] = [item.get('value').text(), item.get('file').text(), item.get('values').items()];
  if (value) return [setEntry(flag, `${name}=${escape(value)}`, item)];
  if (file && flag === 'set')
    return [setEntry('setFile', `${name}=${escape(inputs.locate(state.directory, file))}`, item)];
  return list.length > 0
    ? [setEntry(flag, `${name}={${list.map(listItem).map(escape).join(',')}}`, item)]
    : [];
}

function listItem(item: Node): string {
  if (item.isMap || item.isList) throw new Skip("its 'set' has a map or a list inside 'values'");
  const value = item.value();
  if (typeof value === 'string') return known(toText(value));
  return typeof value === 'object' && value !== null ? item.text() : String(value);
}

/** An item of `env` sets a value to that of a variable. */
function variableSet({ inputs }: ReleaseContext, item: Node): SetEntry {
  const variable = item.get('value').text();
  const value = inputs.variable(variable);
  if (value !== undefined)
    return setEntry('set', `${escape(item.get('name').text())}=${escape(value)}`, item);
  const message = `the environment variable ${variable} is required, but is not set`;
  throw new DiagnosticError({ code: 'missing-variable', message, location: item.location });
}

function setEntry(flag: SetEntry['flag'], text: string, { location }: Node): SetEntry {
  refuseReferences(text, location);
  return { kind: 'set', flag, text, origin: { location } };
}

function escape(text: string): string {
  return text.replace(/[{},]/g, '\\$&');
}
