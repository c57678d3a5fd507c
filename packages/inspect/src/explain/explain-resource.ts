import { knownNamesNotes, UsageError, type Data } from '@nx-manifests/core';
import type { Origin } from '@nx-manifests/layers';
import type { Plan } from '@nx-manifests/render';
import type { Overrides, TextMask, Workspace } from '@nx-manifests/workspace';
import { Concealer } from '../compare/concealer';
import { dataAt, indexIn, parsePath, type Step } from '../compare/field-path';
import { renderSide, sharedResults, type SideRender, type SideResource } from '../compare/side-render';
import { shownData, yamlLines } from '../compare/tree';
import type { Explanation } from './explanation';
import { resolvePath } from './resolve-path';

/** `typed` is `Kind/name` or `Kind/namespace/name`, and may go on with `:path`. */
export function explainResource(
  workspace: Workspace,
  plan: Plan,
  typed: string,
  overrides: Overrides,
): Explanation {
  const render = renderSide(workspace, plan, {
    overrides,
    trackOrigins: true,
    unstableResult: sharedResults(),
  });
  const concealer = new Concealer([render]);
  const { resource, field } = findResource(render, typed, concealer.maskName);
  const shown = shownData(concealer.conceal(resource), concealer.maskName);

  const at = (path: readonly Step[]): Data | undefined => dataAt(shown, withIndexes(resource.data(), path));
  const originsOf = (path: readonly Step[]): Origin[] => {
    if (resource.origins) return resource.origins(withIndexes(resource.data(), path));
    return at(path) === undefined
      ? []
      : [{ action: 'set', role: 'template', location: { file: resource.source } }];
  };
  const exists = (path: readonly Step[]): boolean => at(path) !== undefined || originsOf(path).length > 0;
  const path = resolvePath(parsePath(field), { exists, at }, 'field');
  const value = at(path);
  return {
    path: typed,
    value: value === undefined ? undefined : yamlLines(value),
    producer: resource.source,
    steps: originsOf(path).map(({ action, role, location: { file, line } }) => ({
      action,
      source: file,
      line,
      note: role,
    })),
  };
}

/** Names of list items become indexes, since the name itself may be masked. */
function withIndexes(data: Data, path: readonly Step[]): Step[] {
  return path.map((step, depth) => {
    const parent = dataAt(data, path.slice(0, depth));
    return Array.isArray(parent) && indexIn(parent, step) >= 0 ? indexIn(parent, step) : step;
  });
}

/** A name may contain colons, as in `system:reader`, so the longest matching name is used. */
function findResource(
  render: SideRender,
  typed: string,
  maskName: TextMask,
): { resource: SideResource; field: string } {
  const shortName = ({ kind, name, generateName }: SideResource): string => `${kind}/${name || generateName}`;
  const fullName = (resource: SideResource): string =>
    shortName(resource).replace('/', () => `/${resource.namespace || render.namespace}/`);
  const matches = render.resources
    .flatMap((resource) => [shortName(resource), fullName(resource)].map((name) => ({ resource, name })))
    .filter(({ name }) => `${typed}:`.toLowerCase().startsWith(`${name}:`.toLowerCase()))
    .sort((a, b) => b.name.length - a.name.length);
  const [best] = matches;
  if (!best) {
    const wanted = typed.replace(/:[^:]*$/, '');
    const notes = knownNamesNotes(wanted, 'resources', render.resources.map(shortName).map(maskName));
    throw new UsageError({ code: 'unknown-resource', message: `there is no resource '${wanted}'`, notes });
  }
  const rivals = new Set(
    matches.filter(({ name }) => name === best.name).map(({ resource }) => fullName(resource)),
  );
  if (rivals.size > 1) {
    const notes = [`write one of: ${[...rivals].map(maskName).join(', ')}`];
    throw new UsageError({
      code: 'ambiguous-resource',
      message: `'${best.name}' is in several namespaces`,
      notes,
    });
  }
  return { resource: best.resource, field: typed.slice(best.name.length + 1) };
}
