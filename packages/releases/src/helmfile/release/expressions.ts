// Some fields of a release are templates of their own, which can read `.Release`.
import { stringifyPrettyYaml, toText } from '@nx-manifests/helm';
import { renderText } from '../template/render';
import type { Node } from '../yaml/node';
import { parseNode } from '../yaml/parse';
import { releaseScope, type ReleaseContext } from './context';

const IDENTITY = ['name', 'chart', 'namespace', 'version'];
const MAX_ROUNDS = 6;

type Render = (node: Node) => Node;

/** Settles the fields that `.Release` shows. They may refer to each other, so they are rendered until none changes. */
export function withIdentity(context: ReleaseContext): Node {
  const common = context.state.fields.get('commonLabels').entries();
  const own = context.release.get('labels');
  const labels = new Map([...own.entries(), ...common]);
  const written = context.release.withField('labels', own.with(labels));
  const signatureOf = (release: Node): string =>
    JSON.stringify(
      [...IDENTITY.map((key) => release.get(key)), ...release.get('labels').entries().values()].map((field) =>
        field.rawText(),
      ),
    );

  let last = written;
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const render = rendererOf({ ...context, release: last });
    const next = IDENTITY.reduce(
      (release, key) =>
        release.withField(key, written.get(key).withText(render(written.get(key)).rawText().trim())),
      written.withField('labels', own.with(new Map([...labels].map(([key, label]) => [key, render(label)])))),
    );
    if (signatureOf(next) === signatureOf(last)) return next;
    last = next;
  }
  return written.fail(
    "the release's name, chart, namespace, version and labels refer to each other in a cycle",
  );
}

/** Renders the release's lists. What `valuesTemplate` and `setTemplate` give comes before `values` and `set`. */
export function withLists(context: ReleaseContext): Node {
  const { release } = context;
  const render = rendererOf(context);
  const itemsOf = (key: string): readonly Node[] => release.get(key).items();
  const renderPath: Render = (item) => (item.isMap ? item : render(item));
  const renderMap: Render = (item) => {
    const text = render(item.withText(toText(stringifyPrettyYaml(item.value())))).rawText();
    return parseNode(text, () => item.location);
  };
  const renderFields: Render = (item) => {
    if (item.isList) return item.with(item.items().map(renderPath));
    return item.isMap
      ? item.with(new Map([...item.entries()].map(([key, field]) => [key, renderFields(field)])))
      : render(item);
  };
  const lists = {
    values: [
      ...itemsOf('valuesTemplate').map((item) => (item.isMap ? renderMap(item) : item)),
      ...itemsOf('values'),
    ].map(renderPath),
    secrets: itemsOf('secrets').map(renderPath),
    set: [...itemsOf('setTemplate').map(renderFields), ...itemsOf('set')],
  };
  return Object.entries(lists).reduce(
    (result, [key, items]) => result.withField(key, release.get(key).with(items)),
    release,
  );
}

export function rendererOf(context: ReleaseContext): Render {
  const scope = releaseScope(context);
  return (node) =>
    node.isList || !node.rawText().includes('{{')
      ? node
      : node.withText(renderText(scope, node.rawText(), context.state.directory, () => node.location));
}
