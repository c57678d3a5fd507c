import type { ExecutorContext, TargetConfiguration } from '@nx/devkit';
import { DiagnosticError, ifPresent } from '@nx-manifests/core';
import { whyUncached, type Plan, type PlanInputs } from '@nx-manifests/render';
import { givenFiles, isIgnoredFile, type Overrides, type Workspace } from '@nx-manifests/workspace';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import {
  declareTargetName,
  digestFileOf,
  digestInput,
  digestTextOf,
  inputsBesideDigest,
} from '../../plugin/declarations';
import { filesetsOf, fromRoot, type Input } from '../../plugin/filesets';
import { digestOf, GIVEN_FILES_VARIABLE } from '../../plugin/given-files';
import { manifestsMetadataOf } from '../../plugin/metadata';
import type { RenderOptions } from '../../plugin/render-options';
import type { Task } from '../batch';
import { expandInputs, filesetsAmong, isHashed } from './hashed-files';

/**
 * Refuses a render whose cached result could become stale. Inferred targets are safe, but users can override
 * them.
 */
export function guardCache(
  workspace: Workspace,
  plan: Plan,
  overrides: Overrides,
  task: Task<RenderOptions>,
  context: ExecutorContext,
): void {
  const target = cachedTarget(task, context);
  if (!target || plan.fault) return;
  const project = context.projectsConfigurations.projects[task.project]!;
  const inputs = expandInputs(target.inputs, project, context);
  const targetName = manifestsMetadataOf(project)?.targetName ?? '';
  const hasDigest = inputs.some((input) => isDeepStrictEqual(input, digestInput(targetName, plan.release)));
  const reason =
    whyUncached(plan) ??
    planMismatch(plan, hasDigest ? inputsBesideDigest(workspace, plan) : plan.inputs, target, inputs) ??
    (hasDigest ? digestMismatch(workspace, plan, targetName, target) : missingDeclaration(plan));
  if (reason) {
    refuse(
      reason,
      "if nx.json or project.json sets this target's cache, dependsOn, inputs or outputs, remove that; else run `nx reset`",
    );
  }
  const digests = JSON.parse(process.env[GIVEN_FILES_VARIABLE] ?? '{}') as Record<string, string>;
  for (const file of givenFiles(overrides)) {
    const content = workspace.files.read(file);
    if (!content) continue;
    if (workspace.holdsSecrets(file)) refuse(`it reads ${file}`, 'set "cache": false on the target');
    if (digests[file] === digestOf(content) || isHashed(workspace, file, task, inputs, context)) continue;
    // Nx does not hash a file that git ignores, unless its input sets `includeIgnored`.
    const input = isIgnoredFile(workspace.files, file)
      ? `{ "fileset": "${fromRoot(file)}", "includeIgnored": true }`
      : `"${fromRoot(file)}"`;
    refuse(`${file} is not among its inputs`, `add "inputs": ["...", ${input}] to the target ${task.target}`);
  }
}

/** Refuses to skip a task if Nx would then cache the old files in its output folder as the result. */
export function guardSkip(task: Task<RenderOptions>, context: ExecutorContext): void {
  if (!cachedTarget(task, context)) return;
  const outputs = context.taskGraph?.tasks[task.id]?.outputs ?? [];
  if (outputs.every((output) => output.startsWith('!') || outputs.includes(`!${output}`))) return;
  refuse(
    "'env' leaves it out",
    'choose the environment with -c or "defaultConfiguration", and keep "..." in any "outputs" that you set',
  );
}

export function cachedTarget(
  { project, target }: Task<unknown>,
  { projectsConfigurations }: ExecutorContext,
): TargetConfiguration<RenderOptions> | undefined {
  const configured = projectsConfigurations.projects[project]?.targets?.[target];
  return configured?.cache && process.env['NX_SKIP_NX_CACHE'] !== 'true' ? configured : undefined;
}

function digestMismatch(
  workspace: Workspace,
  plan: Plan,
  targetName: string,
  { dependsOn = [] }: TargetConfiguration,
): string | undefined {
  const declare = declareTargetName(targetName);
  if (!dependsOn.some((entry) => (typeof entry === 'string' ? entry : entry.target) === declare))
    return `it does not depend on ${declare}`;
  const file = join(workspace.root, digestFileOf(targetName, plan.release));
  return ifPresent(() => readFileSync(file, 'utf8')) === digestTextOf(workspace, plan)
    ? undefined
    : `its declaration is not the one that ${declare} saw`;
}

function missingDeclaration({ release }: Plan): string | undefined {
  return release.lineage ? 'its inputs lack the digest of its declaration' : undefined;
}

function planMismatch(
  plan: Plan,
  needed: PlanInputs,
  target: TargetConfiguration<RenderOptions>,
  inputs: readonly Input[],
): string | undefined {
  const planned = filesetsOf(needed);
  const declared = filesetsAmong(inputs);
  const missing = planned.find(
    (wanted) => !wanted.startsWith('!') && !declared.some(({ fileset }) => fileset === wanted),
  );
  if (missing) return `its inputs lack ${missing}`;
  // A named input such as `production` has exclusions of its own, which do not reach `includeIgnored` inputs.
  const surplus = [
    ...filesetsAmong(target.inputs ?? []),
    ...declared.filter((each) => each.includeIgnored),
  ].find(({ fileset }) => fileset.startsWith('!') && !planned.includes(fileset));
  if (surplus) return `its inputs leave out ${surplus.fileset.slice(1)}`;
  if (String(target.options?.links ?? '') !== String(needed.links)) return 'a symbolic link has moved';
  return target.outputs?.includes(fromRoot(plan.outputDirectory))
    ? undefined
    : `its outputs lack ${plan.outputDirectory}`;
}

function refuse(reason: string, advice: string): never {
  throw new DiagnosticError({
    code: 'unsound-cache',
    message: `Nx would cache this render, but ${reason}`,
    notes: [advice],
  });
}
