import { diagnosticOf, DiagnosticError, unlessFaulty, type Diagnostic } from '@nx-manifests/core';
import { NOTHING, type Draft } from '../../declared/draft';
import { placeholderIn, Skip } from '../context/unknown';
import type { Node } from '../yaml/node';
import { contentOf } from './content';
import type { ReleaseContext } from './context';
import { withIdentity } from './expressions';
import { withTemplates } from './inherit';
import { isDeployed } from './switches';

/** A draft, with the first of the hooks that Helmfile would run for it. */
export interface ReadRelease {
  readonly draft: Draft;
  readonly hook?: Node;
}

/** Gives nothing for a release that is not deployed. Never throws for the user's files. */
export function readRelease(context: ReleaseContext, selectors: readonly Node[]): ReadRelease | undefined {
  const { inputs, state, release: written } = context;
  let release = written;
  let hooks: Node[] = [];
  const identity = (): Pick<Draft, 'name' | 'namespace' | 'declaredAt' | 'destination'> => ({
    name: settledText(release, 'name') || `release-${written.location.line}`,
    namespace: settledText(release, 'namespace') || 'default',
    destination: {
      name:
        settledText(release, 'kubeContext') || settledText(state.fields.get('helmDefaults'), 'kubeContext'),
    },
    declaredAt: written.location,
  });
  try {
    release = withTemplates(context);
    release = withIdentity({ inputs, state, release });
    if (!isDeployed({ inputs, state, release }, selectors)) return undefined;
    if (!release.get('name').text()) written.fail("a release needs a 'name'");
    hooks = [state.fields, release].flatMap((node) =>
      node.get('hooks').isList ? node.get('hooks').items() : [],
    );
    const content = contentOf({ inputs, state, release });
    if (inputs.missing[0]) throw new DiagnosticError(inputs.missing[0]);
    return { draft: { ...identity(), ...content }, hook: hooks[0] };
  } catch (error) {
    const outcome = outcomeOf(error);
    const mayBeMade = outcome.fault && isMissingFile(outcome.fault) && hooks.some(preparesFiles);
    const skipReason = `${outcome.fault?.message}, and the 'prepare' hook that may make it is not run`;
    return { draft: { ...identity(), ...NOTHING, ...(mayBeMade ? { skipReason } : outcome) } };
  }
}

export function outcomeOf(error: unknown): Pick<Draft, 'skipReason' | 'fault'> {
  return error instanceof Skip ? { skipReason: error.message } : { fault: diagnosticOf(error) };
}

/** Empty unless the field is plain text by now. */
function settledText(node: Node, key: string): string {
  const { content } = (node.isMap && node.get(key)) || {};
  const text = content && 'text' in content ? content.text : '';
  return placeholderIn(text) || text.includes('{{') ? '' : text;
}

function isMissingFile({ code }: Diagnostic): boolean {
  return code === 'missing-chart' || code === 'missing-values';
}

function preparesFiles(hook: Node): boolean {
  const events = hook.isMap ? hook.get('events') : undefined;
  return (
    !!events?.isList && events.items().some((event) => unlessFaulty(() => event.rawText()) === 'prepare')
  );
}
