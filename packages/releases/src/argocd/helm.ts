import type { Data } from '@nx-manifests/core';
import type { ChartSource, InlineEntry, SetEntry } from '@nx-manifests/workspace';
import { warnIgnored, type ApplicationContext } from './context';
import { Skip, type Field } from '../declared/field';
import type { SourcePlace } from './place';
import { HELM } from './shape';
import { ValueFiles } from './value-files';
import { substitute } from './variables';

/** The arguments that Argo CD gives to `helm template`. */
export function readHelm(context: ApplicationContext, source: Field, place: SourcePlace): ChartSource {
  const helm = source.get('helm');
  helm.allowOnly(Object.keys(HELM));
  checkVersion(helm.get('version'));
  const files = new ValueFiles(context, source, place);
  const apiVersions = helm.get('apiVersions').items();
  return {
    engine: 'builtin',
    ...('directory' in place ? { chart: place.directory } : place),
    releaseName: helm.get('releaseName').text() || context.name,
    namespace: helm.get('namespace').text() || context.namespace || 'default',
    kubeVersion: kubeVersionOf(helm.get('kubeVersion')),
    apiVersions: apiVersions.length > 0 ? apiVersions.map((item) => item.text()) : undefined,
    skipSchemaValidation: helm.get('skipSchemaValidation').flag() || undefined,
    values: [
      ...files.entries(helm.get('valueFiles').items(), helm.get('ignoreMissingValueFiles').flag()),
      ...inlineValues(context, helm),
      ...parameters(context, source),
      ...lastOfEachName(helm.get('fileParameters').items(), ['name', 'path']).flatMap((item) =>
        files.parameter(item.get('name').text(), item.get('path')),
      ),
    ],
    inclusions: {
      includeCrds: !helm.get('skipCrds').flag(),
      includeTests: !helm.get('skipTests').flag(),
      includeHooks: true,
    },
  };
}

function checkVersion(field: Field): void {
  if (field.text() === 'v2') throw new Skip('it asks for Helm 2');
  if (['', 'v3', 'v4'].includes(field.text())) return;
  field.fail(`'${field.label}' is the version of Helm, and must be v3 or v4`, [
    "a chart's version belongs in 'targetRevision'",
  ]);
}

/** Argo CD keeps only the numbers of a version such as `v1.30.2+k3s1`. */
function kubeVersionOf(field: Field): string | undefined {
  if (field.text() === '') return undefined;
  const numbers = /^\s*v?(\d+(?:\.\d+)+)/.exec(field.text())?.[1];
  return (
    numbers?.replace(/(?<=\.)0+(?=\d)/g, '') ??
    field.fail(`'${field.label}' must be a version such as 1.30.0`)
  );
}

/** `valuesObject` replaces `values`: the two are not merged. */
function inlineValues(context: ApplicationContext, helm: Field): InlineEntry[] {
  const [text, object] = [helm.get('values'), helm.get('valuesObject')];
  if (!object.isPresent)
    return text.text() ? [{ kind: 'inline', text: text.text(), origin: text.origin() }] : [];
  if (text.value) warnIgnored(context, text, object);
  if (object.keys().length === 0) return [];
  // Argo CD writes the object as YAML, and then a key `<<` merges, and the line break U+0085 is folded.
  const yaml = toJson(object.value!)
    .replace(/(?<=[{,])"<<":/g, '<<: ')
    .replace(/\\\\|\\u0085/g, (escape) => (escape.length > 2 ? '\x85' : escape));
  return [{ kind: 'inline', text: yaml, origin: object.origin() }];
}

/** JSON that is also YAML, which refuses or folds some characters that JSON leaves as they are. */
export function toJson(data: Data): string {
  const json = JSON.stringify(data, (_, value: Data) => {
    if (value instanceof Map) return Object.fromEntries(value);
    return typeof value === 'bigint' ? Number(value) : value;
  });
  return json.replace(
    /[\x7f-\x9f\u2028\u2029\ufeff\ufffe\uffff]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

/** Helm applies every `--set` before any `--set-string`. */
function parameters(context: ApplicationContext, source: Field): SetEntry[] {
  const all = source.get('helm').get('parameters').items();
  return (['set', 'setString'] as const).flatMap((flag) => {
    const items = all.filter((item) => item.get('forceString').flag() === (flag === 'setString'));
    return lastOfEachName(items, ['name', 'value', 'forceString']).map((item): SetEntry => {
      const name = item.get('name').text();
      const value = escapeCommas(substitute(item.get('value').text(), context, source));
      return { kind: 'set', flag, text: `${name}=${value}`, origin: item.get('value').origin(name) };
    });
  });
}

function lastOfEachName(items: readonly Field[], fields: readonly string[]): Field[] {
  const byName = new Map<string, Field>();
  for (const item of items) {
    item.allowOnly(fields);
    const name = item.get('name').text() || item.fail(`'${item.label}' has no 'name'`);
    byName.delete(name);
    byName.set(name, item);
  }
  return [...byName.values()];
}

/** A value in braces is a list, and keeps its commas. */
function escapeCommas(value: string): string {
  return value.startsWith('{') && value.endsWith('}') ? value : value.replace(/(?<!\\),/g, '\\,');
}
