// Whether a release is deployed at all.
import { toBytes, type Value } from '@nx-manifests/helm';
import { known } from '../context/unknown';
import { stateValuesOf } from '../state/environment';
import type { Node } from '../yaml/node';
import type { ReleaseContext } from './context';
import { rendererOf } from './expressions';

export function isDeployed(context: ReleaseContext, selectors: readonly Node[]): boolean {
  const { release, state } = context;
  const namespace = state.fields.get('namespace');
  const placed = namespace.isBlank ? release : release.withField('namespace', namespace);
  const templated = (key: string): boolean | undefined => {
    if (!release.get(key).isPresent) return undefined;
    const rendered = rendererOf(context)(release.get(key));
    return rendered.text().trim() !== '' && rendered.flag();
  };
  return (
    (selectors.length === 0 || selectors.some((selector) => selects(selector, placed))) &&
    (templated('installedTemplate') ?? release.get('installed').flag() ?? true) &&
    (templated('conditionTemplate') ?? meetsCondition(context))
  );
}

function meetsCondition({ state: { environment }, release }: ReleaseContext): boolean {
  const condition = release.get('condition');
  const text = condition.text();
  if (/^(|true|false)$/i.test(text)) return text.toLowerCase() !== 'false';
  const keys = text.split('.');
  if (keys.pop() !== 'enabled') condition.fail("a condition must end in '.enabled'");
  known(environment.unknownValues);
  let values = stateValuesOf(environment);
  for (const key of keys) {
    const inner: Value = known(values.get(toBytes(key)));
    values =
      inner instanceof Map
        ? inner
        : condition.fail(`the environment's values have no map '${keys.join('.')}'`);
  }
  return known(values.get('enabled')) === true;
}

/** These override a release's own labels. They may hold a placeholder. */
export function builtInLabels(release: Node): Record<string, string> {
  const [name = '', namespace = '', chart = ''] = ['name', 'namespace', 'chart'].map((key) =>
    release.get(key).rawText(),
  );
  return { name, namespace, chart: chart.split('/').at(-1)! };
}

/** `tier=front,name!=web` */
function selects(selector: Node, release: Node): boolean {
  const builtIn = new Map(Object.entries(builtInLabels(release)));
  const labelOf = (key: string): string => known(builtIn.get(key)) ?? release.get('labels').get(key).text();
  return selector
    .text()
    .split(',')
    .every((term) => {
      const [, key = '', negation, value] =
        /^([\w./+-]+)(!?)=([\w./+-]+)$/.exec(term) ??
        selector.fail('a selector must be key=value or key!=value');
      return (labelOf(key) === value) === (negation === '');
    });
}
