import {
  diagnosticOfAny,
  once,
  shortList,
  type Diagnostic,
  type Resource,
  type SourceLocation,
} from '@nx-manifests/core';
import { checkResource, isBuiltIn } from '@nx-manifests/kubernetes';
import { maskedTextsOf, renderPlan, secretFilesOf, type Plan } from '@nx-manifests/render';
import {
  labelOf,
  locateText,
  maskDiagnostic,
  secretMasker,
  withLevels,
  type Workspace,
} from '@nx-manifests/workspace';
import type { EnvironmentContents, Owned } from './environment';
import type { Finding, Validation } from './finding';
import { Locator } from './locate';

const LISTED_APPS = 3;

/** The validation of one release. Its steps are apart because the later ones need all apps of the environment. */
export class ReleaseCheck {
  private readonly findings: Finding[] = [];
  private readonly withoutSchema: string[] = [];
  private readonly locator = once(() => new Locator(this.workspace, this.plan));
  private customResources: readonly Resource[] = [];
  private resourceCount = 0;
  private uncheckedRules = 0;

  constructor(
    private readonly workspace: Workspace,
    readonly plan: Plan,
    private readonly environment: EnvironmentContents,
  ) {}

  get hasCustomResources(): boolean {
    return this.customResources.length > 0;
  }

  /** Renders, and checks the built-in kinds. Returns whether it rendered. */
  start(): boolean {
    const hasRendered = this.attempt(() => {
      const { resources, warnings } = renderPlan(this.workspace, this.plan);
      this.environment.add(this.plan, resources);
      this.findings.push(...warnings.flatMap((warning) => this.asFinding(warning)));
      this.resourceCount = resources.length;
      this.customResources = resources.filter((resource) => !isBuiltIn(resource));
      this.check(resources.filter(isBuiltIn));
    });
    if (!hasRendered) this.environment.failed.push(this.plan);
    return hasRendered;
  }

  /** Makes a failure a finding, so that one broken app does not stop the others. Returns whether all went well. */
  attempt(action: () => void): boolean {
    try {
      action();
      return true;
    } catch (error) {
      this.findings.push({ ...diagnosticOfAny(error), severity: 'error' });
      return false;
    }
  }

  addShared(own: Owned, owners: readonly Owned[]): void {
    const locate = ({ source, kind }: Owned): SourceLocation =>
      locateText(this.workspace.files, source, `kind: ${kind}`);
    this.add([
      {
        code: 'shared-resource',
        message: `${own.kind}/${own.name} belongs to several apps: ${shortList(
          owners.map(({ plan }) => plan.release.name),
          LISTED_APPS,
        )}`,
        location: locate(own),
        trail: owners
          .filter((other) => other !== own)
          .slice(0, LISTED_APPS)
          .map((other) => ({ relation: `${other.plan.release.name} has it in`, location: locate(other) })),
        notes: ['each deploy overwrites the other; keep it in one app, or give it another name or namespace'],
      },
    ]);
  }

  add(findings: readonly Finding[]): void {
    this.findings.push(...withLevels(this.workspace, findings, this.plan.release.warningLevels));
  }

  finish(): Validation {
    this.attempt(() => this.check(this.customResources));
    const { release } = this.plan;
    const { resourceCount, withoutSchema, uncheckedRules } = this;
    const subject = { app: release.name, environment: release.environment, label: labelOf(release) };
    return { ...subject, resourceCount, withoutSchema, uncheckedRules, findings: this.withoutSecrets() };
  }

  private check(resources: readonly Resource[]): void {
    const cluster = this.environment.clusterOf(this.plan);
    for (const resource of resources) {
      const problems = checkResource(resource, cluster).map((problem) => {
        if (problem.code === 'unchecked-rule') this.uncheckedRules++;
        if (problem.code !== 'missing-schema') return problem;
        this.withoutSchema.push(`${resource.apiVersion} ${resource.kind}`);
        return { ...problem, notes: [...(problem.notes ?? []), this.adviceOnSchemas()] };
      });
      if (problems.length > 0) this.findings.push(...this.locator().findingsOf(resource, problems));
    }
  }

  private adviceOnSchemas(): string {
    const failed = this.environment.failed.map(({ release }) => release.name);
    const cause =
      failed.length > 0 ? `, or mend the apps that do not render: ${shortList(failed, LISTED_APPS)}` : '';
    return `only its metadata was checked; add its CRD to a folder that 'schemas' lists${cause}`;
  }

  /** Of a render's warnings, those count that fail it. Helm reads past a repeated key, but Kubernetes refuses it. */
  private asFinding(warning: Diagnostic): Finding[] {
    if (warning.severity) return [warning];
    if (warning.code !== 'repeated-key') return [];
    const level =
      this.plan.release.warningLevels?.[warning.code] ?? this.workspace.settings.warnings[warning.code];
    // Its notes quote rendered lines, which may be those of a Secret.
    return [{ ...warning, notes: [], severity: level ? undefined : 'error' }];
  }

  /** Messages quote no values, but a secret can also become a name or a key. */
  private withoutSecrets(): Finding[] {
    if (this.findings.length === 0) return [];
    const mask = secretMasker(
      this.workspace,
      secretFilesOf(this.workspace, this.plan),
      maskedTextsOf(this.plan),
    );
    return this.findings.map((finding) => ({
      ...finding,
      ...maskDiagnostic(finding, mask),
      resource: finding.resource && mask(finding.resource),
      field: finding.field && mask(finding.field),
    }));
  }
}
