import type { ApplicationContext } from './context';
import { EXACT_VERSION } from '../declared/exact-version';
import { Skip, type Field } from '../declared/field';

/** What Go's `os.Expand` takes for a variable. A `${` that is never closed is dropped. */
const VARIABLE = /\$(?:\{([^}]*)\}|\{|([*#$@!?\d-])|(\w+))/g;
const REVISION_LENGTHS = new Map([
  ['ARGOCD_APP_REVISION', Infinity],
  ['ARGOCD_APP_REVISION_SHORT', 7],
  ['ARGOCD_APP_REVISION_SHORT_8', 8],
]);

/** Fills in Argo CD's build environment. `$$` gives `$`, and any other variable gives nothing. */
export function substitute(text: string, context: ApplicationContext, source: Field): string {
  return text.replace(VARIABLE, (_, braced?: string, special?: string, plain?: string) =>
    valueOf(braced ?? special ?? plain ?? '', context, source),
  );
}

function valueOf(variable: string, { name, namespace, project }: ApplicationContext, source: Field): string {
  const revision = source.get('targetRevision').text();
  const length = REVISION_LENGTHS.get(variable);
  if (length !== undefined) {
    // The revision of a chart from a chart repository is its version.
    if (source.get('chart').text() && EXACT_VERSION.test(revision)) return revision.slice(0, length);
    throw new Skip(`it uses $${variable}, which is only known when Argo CD syncs`);
  }
  const known = new Map([
    ['$', '$'],
    ['ARGOCD_APP_NAME', name],
    ['ARGOCD_APP_NAMESPACE', namespace],
    ['ARGOCD_APP_PROJECT_NAME', project],
    ['ARGOCD_APP_SOURCE_PATH', source.get('path').text()],
    ['ARGOCD_APP_SOURCE_REPO_URL', source.get('repoURL').text()],
    ['ARGOCD_APP_SOURCE_TARGET_REVISION', revision],
  ]);
  return known.get(variable) ?? '';
}
