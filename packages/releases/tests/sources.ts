// Releases as a deployer's reader would declare them, for the tests of engines.
import { formatDiagnostic } from '@nx-manifests/core';
import { createPlan, inputMatcher, renderPlan, type Plan } from '@nx-manifests/render';
import { Workspace, type Release, type ReleaseSource } from '@nx-manifests/workspace';
import { refusalOf, writeWorkspace, type Files } from '@nx-manifests/workspace/testing';

export function releaseOf(sources: ReleaseSource | ReleaseSource[], fields: Partial<Release> = {}): Release {
  return {
    name: 'web',
    environment: 'prod',
    declaredAt: { file: 'deploy.yaml', line: 3 },
    namespace: 'default',
    sources: [sources].flat(),
    inclusions: { includeCrds: true, includeTests: false },
    ...fields,
  };
}

export interface Subject {
  readonly plan: Plan;
  readonly fault?: string;
  resources(): ReturnType<typeof renderPlan>['resources'];
  names(): string[];
  refusal(): string;
  /** Those of `paths` that are inputs. */
  inputsAmong(...paths: string[]): string[];
}

/** `files` may also be a workspace's root. */
export function subjectOf(files: Files | string, ...declaration: Parameters<typeof releaseOf>): Subject {
  const workspace = new Workspace(typeof files === 'string' ? files : writeWorkspace(files));
  const plan = createPlan(workspace, releaseOf(...declaration));
  const resources: Subject['resources'] = () => renderPlan(workspace, plan).resources;
  return {
    plan,
    fault: plan.fault && `${plan.fault.code}: ${formatDiagnostic(plan.fault)}`,
    resources,
    names: () => resources().map(({ name }) => name),
    refusal: () => refusalOf(resources),
    inputsAmong: (...paths) => paths.filter((path) => inputMatcher(plan.inputs)(path)),
  };
}
