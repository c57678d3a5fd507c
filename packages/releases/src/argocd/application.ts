import { diagnosticOf, unlessFaulty, type Diagnostic } from '@nx-manifests/core';
import { NOTHING, type Draft } from '../declared/draft';
import type { Root } from '../declared/root';
import { warnIgnored, type ApplicationContext } from './context';
import { Skip, type Field } from '../declared/field';
import { hasContent, readSource } from './source';

/** These only say how to apply. The last three belong under `syncPolicy`, but are often written beside it. */
const APPLY_FIELDS = [
  'syncPolicy',
  'ignoreDifferences',
  'info',
  'revisionHistoryLimit',
  'syncOptions',
  'automated',
  'retry',
];

/** How Argo CD treats the resources of any source. */
export const ARGO_CD_RULES = {
  inclusions: { includeCrds: true, includeHooks: true, includeTests: true },
  warningLevels: { 'duplicate-resource': 'warn' },
} as const satisfies Partial<Draft>;

/** Never throws for the user's files: the draft carries its fault, or the reason to skip it. */
export function draftOf(root: Root, application: Field, fallbackName: string): Draft {
  const globs: string[] = [];
  const warnings: Diagnostic[] = [];
  const textAt = (...keys: string[]): string =>
    unlessFaulty(() => keys.reduce((field, key) => field.get(key), application).text()) ?? '';
  const name = textAt('metadata', 'name');
  const namespace = textAt('spec', 'destination', 'namespace');
  const known = {
    name: name || fallbackName,
    namespace: namespace || 'default',
    destination: {
      name: textAt('spec', 'destination', 'name'),
      server: textAt('spec', 'destination', 'server'),
    },
    declaredAt: application.location,
    globs,
  };
  try {
    if (!name && textAt('metadata', 'generateName')) throw new Skip('its name is made up by the cluster');
    if (!name) application.fail("an Application needs a 'metadata.name'");
    const spec = application.get('spec');
    spec.allowOnly(['source', 'sources', 'sourceHydrator', 'destination', 'project', ...APPLY_FIELDS]);
    spec.get('destination').get('namespace').text();
    const project = spec.get('project').text() || 'default';
    const context = { root, name, namespace, project, globs, warnings, refs: refsOf(spec) };
    const read = sourcesOf(context, spec).map((source) => readSource(context, source));
    return {
      ...known,
      ...ARGO_CD_RULES,
      sources: read,
      warnings: warnings.length > 0 ? warnings : undefined,
    };
  } catch (error) {
    return {
      ...known,
      ...NOTHING,
      ...(error instanceof Skip ? { skipReason: error.message } : { fault: diagnosticOf(error) }),
    };
  }
}

function refsOf(spec: Field): Map<string, Field> | undefined {
  const sources = spec.get('sources').items();
  if (sources.length === 0) return undefined;
  const refs = new Map<string, Field>();
  // A source that stands alone cannot refer to itself.
  for (const source of sources.length > 1 ? sources : []) {
    const ref = source.get('ref');
    if (ref.text() === '') continue;
    if (!/^[\w-]+$/.test(ref.text())) ref.fail(`'${ref.label}' may hold only letters, digits, '_' and '-'`);
    if (refs.has(`$${ref.text()}`)) ref.fail(`two sources have the ref '${ref.text()}'`);
    refs.set(`$${ref.text()}`, source);
  }
  return refs;
}

/** The sources that give resources. */
function sourcesOf(context: ApplicationContext, spec: Field): Field[] {
  if (spec.get('sourceHydrator').isPresent)
    throw new Skip("it deploys what Argo CD's source hydrator writes to another branch");
  const [single, several] = [spec.get('source'), spec.get('sources')];
  if (several.items().length === 0)
    return single.isPresent ? [single] : spec.fail("an Application needs 'spec.source' or 'spec.sources'");
  if (single.isPresent) warnIgnored(context, single, several);
  return several.items().filter((source) => hasContent(source) || !source.get('ref').text());
}
