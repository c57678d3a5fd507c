import { knownNamesNotes, UsageError, type Data } from '@nx-manifests/core';
import type { Origin } from '@nx-manifests/layers';
import type { Plan } from '@nx-manifests/render';
import type { TextMask, Workspace } from '@nx-manifests/workspace';
import { dataAt, parsePath, withIndexes, type Step } from '../compare/field-path';
import type { SideRender, SideResource } from '../compare/side-render';
import { shownData, yamlLines } from '../compare/tree';
import type { Tracer } from '../trace/tracer';
import type { ExplainedStep } from '../values/value-history';
import type { Explanation } from './explanation';
import { kustomizedSteps } from './kustomized-steps';
import { lineOfField } from './line-of-field';
import { resolvePath } from './resolve-path';

/** `typed` is `Kind/name` or `Kind/namespace/name`, and may go on with `:path`. */
export function explainResource(
  { files }: Workspace,
  plan: Plan,
  tracer: Tracer,
  typed: string,
): Explanation {
  const concealer = tracer.concealer();
  const { resource, field } = findResource(tracer.render(), typed, concealer.maskName);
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
  const origins = originsOf(path);
  const describe = ({ action, role, location: { file, line } }: Origin): ExplainedStep =>
    role === 'template' && (resource.line !== undefined || tracer.histories().length === 0)
      ? { action, source: file, line: lineOfField(files, resource, withIndexes(resource.data(), path)) }
      : { action, source: file, line, note: role };
  return {
    path: typed,
    value: value === undefined ? undefined : yamlLines(value),
    producer: resource.source,
    steps: origins.flatMap(
      (origin, index) =>
        (origin.role === 'template' &&
          kustomizedSteps(
            files,
            plan,
            resource,
            withIndexes(resource.data(), path),
            index === origins.length - 1,
          )) ||
        describe(origin),
    ),
    variables: origins.at(-1)?.variables?.map(({ name, definitions }) => ({
      name,
      steps: definitions.map(({ file, line }, index) => ({
        action: index === 0 ? 'set' : 'overrode',
        source: file,
        line,
      })),
    })),
    from: tracer.traceField(resource, path),
  };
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
