import type { ExecutorContext } from '@nx/devkit';
import { DiagnosticError, ifPresent } from '@nx-manifests/core';
import { whyUncached, type Plan } from '@nx-manifests/render';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { validationDigestInput } from '../../plugin/validate-targets';
import type { Task } from '../batch';
import { cachedTarget } from '../render/cache-guard';
import { expandInputs, tasksBefore } from '../render/hashed-files';
import type { ValidationDigests } from './digests';
import type { ValidateOptions } from './options';

/** Refuses a validation whose cached result could become stale. Inferred targets are safe, but users can override them. */
export function guardCache(
  digests: ValidationDigests,
  plans: readonly Plan[],
  task: Task<ValidateOptions>,
  context: ExecutorContext,
): void {
  // A plan with a fault fails, and Nx caches no failure.
  if (!cachedTarget(task, context) || plans.some(({ fault }) => fault)) return;
  const reason = plans.map(whyUncached).find(Boolean) ?? digestMismatch(digests.textOf(plans), task, context);
  if (reason === undefined) return;
  throw new DiagnosticError({
    code: 'unsound-cache',
    message: `Nx would cache this validation, but ${reason}`,
    notes: [
      `if you set this target's dependsOn or inputs, keep the inferred entries with "..."; else run it again`,
    ],
  });
}

function digestMismatch(
  text: string,
  task: Task<ValidateOptions>,
  context: ExecutorContext,
): string | undefined {
  const { digest } = task.options;
  const project = context.projectsConfigurations.projects[task.project]!;
  const inputs = expandInputs(project.targets?.[task.target]?.inputs, project, context);
  if (
    digest === undefined ||
    !inputs.some((input) => isDeepStrictEqual(input, validationDigestInput(digest)))
  )
    return 'its inputs lack the digest of what it reads';
  const { taskGraph } = context;
  if (
    taskGraph &&
    !tasksBefore(taskGraph, task.id).some((id) => taskGraph.tasks[id]?.outputs.includes(digest))
  )
    return 'it does not depend on the task that hashes what it reads';
  return ifPresent(() => readFileSync(join(context.root, digest), 'utf8')) === text
    ? undefined
    : 'what it reads has changed since it was hashed';
}
