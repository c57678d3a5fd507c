import { once, unlessFaulty, type FieldPath, type Resource, type SourceLocation } from '@nx-manifests/core';
import type { Problem } from '@nx-manifests/kubernetes';
import { renderPlan, type Plan } from '@nx-manifests/render';
import { withLevels, type Workspace } from '@nx-manifests/workspace';
import { dataAt, formatPath } from '../compare/field-path';
import { lineOfField } from '../explain/line-of-field';
import { traceField } from '../trace/tracer';
import type { Finding } from './finding';
import { templateLine } from './template-line';

/** These are about a schema, so no value is their cause. */
const UNTRACED = ['missing-schema', 'unchecked-rule'];

/** Turns one release's problems into findings that say what to edit. It renders again, so only for those that are shown. */
export class Locator {
  private readonly withOrigins = once(
    () => unlessFaulty(() => renderPlan(this.workspace, this.plan, { trackOrigins: true }).resources) ?? [],
  );

  constructor(
    private readonly workspace: Workspace,
    private readonly plan: Plan,
  ) {}

  findingsOf(resource: Resource, problems: readonly Problem[]): Finding[] {
    return problems.flatMap(({ path, ...problem }) => {
      const present = path.slice(
        0,
        path.findLastIndex((_, last) => dataAt(resource.data(), path.slice(0, last + 1)) !== undefined) + 1,
      );
      const finding: Finding = {
        ...problem,
        resource: `${resource.kind || '(no kind)'}/${resource.name || resource.generateName || '(no name)'}`,
        field: path.length > 0 ? formatPath(path) : undefined,
        location: this.locate(resource, present.length > 0 ? present : ['kind']),
      };
      return withLevels(this.workspace, [finding], this.plan.release.warningLevels).map((shown) =>
        UNTRACED.includes(problem.code) ? shown : { ...shown, value: this.valueOf(resource, present) },
      );
    });
  }

  locate(resource: Resource, path: FieldPath): SourceLocation {
    const { workspace, plan } = this;
    if (plan.layers?.isEmpty === false) {
      const keys = ['kind', 'name', 'namespace', 'source'] as const;
      const twin = this.withOrigins().find((other) => keys.every((key) => other[key] === resource[key]));
      const origin = twin?.origins?.(path).findLast(({ action }) => action !== 'deleted');
      if (origin && origin.role !== 'template')
        return { file: origin.location.file, line: origin.location.line };
    }
    const line = lineOfField(workspace.files, resource, path);
    return line ? { file: resource.source, line } : templateLine(workspace, plan, resource, path);
  }

  private valueOf(resource: Resource, path: FieldPath): Finding['value'] {
    const [traced] = traceField(this.workspace, this.plan, resource, path);
    return traced?.location && { path: traced.path, location: traced.location };
  }
}
