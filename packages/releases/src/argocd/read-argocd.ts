import { diagnosticOf, fingerprint, groupOf, type Resource } from '@nx-manifests/core';
import { isChartSource, type Release } from '@nx-manifests/workspace';
import { NOTHING, type Declared, type Draft } from '../declared/draft';
import { fieldLocator } from '../declared/locate-field';
import type { Root } from '../declared/root';
import { draftOf } from './application';
import { expandApplicationSet } from './application-set';
import { Field } from '../declared/field';
import { lacksDownloads, mayDeclare } from './may-declare';
import { rootContent } from './root-content';

/** No repository nests this deep, unless each Application makes up a new one. */
const MAX_DEPTH = 50;
const KINDS = ['Application', 'ApplicationSet'];

/** Declares a root, its Applications, and theirs. */
export function readArgoCd(root: Root): void {
  const self = root.declareSelf(() => rootContent(root));
  for (const child of declareChildren(root, self, 1)) descend(root, child, 2);
}

/** False once a chain has proved endless. Its other branches would be too. */
function descend(root: Root, parent: Declared, depth: number): boolean {
  if (parent.release.fault || parent.skipReason !== undefined) return true;
  if (lacksDownloads(root.workspace, parent.release)) root.isComplete = false;
  if (!mayDeclare(root, parent)) return true;
  const children = declareChildren(root, parent, depth);
  if (depth > MAX_DEPTH) return children.length === 0;
  return children.every((child) => descend(root, child, depth + 1));
}

/** Gives those that were not known yet. */
function declareChildren(root: Root, parent: Declared, depth: number): Declared[] {
  return root
    .resourcesOf(parent)
    .filter((resource) => groupOf(resource) === 'argoproj.io')
    .flatMap((resource) => {
      const { kind, name, namespace } = resource;
      return draftsOf(root, resource).map((draft) => ({
        ...draft,
        parent,
        resource: { kind, name, namespace },
      }));
    })
    .flatMap((draft) => {
      const checked = depth > MAX_DEPTH ? endless(draft) : unlessSelfManaging(root, draft);
      return (checked && root.declareOnce(checked)) ?? [];
    });
}

function draftsOf(root: Root, resource: Resource): Draft[] {
  const kind = KINDS.find((each) => each.toLowerCase() === resource.kind.toLowerCase());
  if (!kind) return [];
  const locate = fieldLocator(root.workspace, resource);
  const name = resource.name || resource.generateName || 'unnamed';
  const whole = { ...NOTHING, name, namespace: resource.namespace || 'default', declaredAt: locate([]) };
  if (kind !== resource.kind) {
    const message = `the kind '${resource.kind}' must be written '${kind}'`;
    return [{ ...whole, fault: { code: 'invalid-declaration', message, location: whole.declaredAt } }];
  }
  if (kind === 'Application') {
    const application = new Field(resource.data(), (field, hint) => ({
      location: locate(field, hint),
      field,
    }));
    return [draftOf(root, application, name)];
  }
  try {
    const { applications, globs, skipReason } = expandApplicationSet(root, resource);
    const drafts = applications.map((data) => {
      const application = new Field(data, (path, hint) => {
        const field = path.length > 0 ? ['spec', 'template', ...path] : path;
        return { location: locate(field, hint), field };
      });
      const draft = draftOf(root, application, name);
      return { ...draft, globs: [...globs, ...(draft.globs ?? [])] };
    });
    return skipReason === undefined ? drafts : [...drafts, { ...whole, globs, skipReason }];
  } catch (error) {
    // Which files the generators would have read is not known, so any may mend it.
    return [{ ...whole, globs: ['**/*'], fault: diagnosticOf(error) }];
  }
}

function endless(draft: Draft): Draft {
  const message = `Applications are nested more than ${MAX_DEPTH} deep, so each seems to declare a new one without end`;
  return {
    ...draft,
    ...NOTHING,
    fault: { code: 'invalid-declaration', message, location: draft.declaredAt },
  };
}

/**
 * An Application that declares itself, or the chart at the root, is no further release. If it would render
 * something else than the first declaration does, it is skipped by name.
 */
function unlessSelfManaging(root: Root, draft: Draft): Draft | undefined {
  if (draft.fault || draft.skipReason !== undefined) return draft;
  const candidate = root.place(draft);
  const { name, environment } = candidate.release;
  for (let above = draft.parent; above; above = above.parent) {
    const { release } = above;
    if (above.rootPath || release.name !== name || release.environment !== environment) continue;
    if (!isSameApplication(release, candidate.release)) continue;
    const rendering = (declared: Declared): string =>
      fingerprint(root.resourcesOf(declared).map((resource) => resource.data()));
    if (rendering(candidate) === rendering(above)) return undefined;
    const skipReason = `it manages itself, and differs from its first declaration in ${release.declaredAt.file}, which is rendered`;
    return { ...draft, ...NOTHING, skipReason };
  }
  return draft;
}

/** For two releases of one name. The first has no lineage if it is the chart at the root. */
function isSameApplication(first: Release, second: Release): boolean {
  if (!first.lineage)
    return second.sources.some((source) => isChartSource(source) && source.chart === first.directory);
  const [one, other] = [first, second].map(({ lineage }) => lineage?.resource?.namespace);
  return !one || !other || one === other;
}
