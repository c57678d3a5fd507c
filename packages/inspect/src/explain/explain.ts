import { DiagnosticError, UsageError } from '@nx-manifests/core';
import { selectPlans } from '@nx-manifests/releases';
import type { Plan } from '@nx-manifests/render';
import type { Overrides, Workspace } from '@nx-manifests/workspace';
import { Tracer } from '../trace/tracer';
import { explainResource } from './explain-resource';
import { explainValue } from './explain-value';
import type { Explanation } from './explanation';

export interface ExplainRequest {
  readonly app: string;
  /** May be left out for an app that has only one. */
  readonly environment?: string;
  /** A value such as `image.tag`, or a field such as `Deployment/web:spec.replicas`. Default: all values. */
  readonly path?: string;
  readonly overrides?: Overrides;
}

export function explain(workspace: Workspace, request: ExplainRequest): Explanation {
  const { path = '', overrides = {} } = request;
  const plan = onlyPlan(workspace, request);
  if (plan.fault) throw new DiagnosticError(plan.fault);
  const tracer = new Tracer(workspace, plan, overrides);
  const explanation = /^\w+\//.test(path)
    ? explainResource(workspace, plan, tracer, path)
    : explainValue(tracer, path);
  const { lineage, declaredAt } = plan.release;
  return lineage ? { ...explanation, declaredAt } : explanation;
}

export function onlyPlan(workspace: Workspace, { app, environment }: ExplainRequest): Plan {
  const plans = selectPlans(workspace, {
    apps: [app],
    environments: environment === undefined ? [] : [environment],
  });
  if (plans.length === 1) return plans[0]!;
  const apps = [...new Set(plans.map(({ release }) => release.name))];
  if (apps.length > 1) {
    const message = `several releases deploy ${app}; name one of them: ${apps.join(', ')}`;
    throw new UsageError({ code: 'usage', message });
  }
  const names = plans.map((plan) => plan.release.environment).join(', ');
  const message = names
    ? `name one of the environments of ${app} with --env: ${names}`
    : `${app} is in no environment`;
  throw new UsageError({ code: 'no-environment', message });
}
