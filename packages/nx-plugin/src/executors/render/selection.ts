import type { ExecutorContext } from '@nx/devkit';
import { UsageError } from '@nx-manifests/core';
import { manifestsMetadataOf } from '../../plugin/metadata';
import { listOf, type RenderOptions } from '../../plugin/render-options';
import type { Task } from '../batch';

export interface TaskSelection {
  /** Absent for a library. */
  readonly environment?: string;
  /** False if `manifests` was run for other environments only, as with `--env`. */
  readonly isSelected: boolean;
  /** Whether the task runs as a dependency of `manifests`, the target for all environments. */
  readonly isOneOfAll: boolean;
}

/**
 * An inferred target's environment is fixed. `--env`, `--environment` and `-c` only choose which targets
 * render.
 */
export function selectionOf(task: Task<RenderOptions>, context: ExecutorContext): TaskSelection {
  const project = context.projectsConfigurations.projects[task.project];
  const inferred = project?.targets?.[task.target]?.options as RenderOptions | undefined;
  const wanted = wantedEnvironments(task.options, inferred);
  if (!project || inferred?.renderer === undefined) {
    if (wanted.length > 1) refuse(`this target renders one environment, not ${wanted.join(' and ')}`);
    return {
      environment: wanted[0] ?? listOf(task.options.environment)[0],
      isSelected: true,
      isOneOfAll: false,
    };
  }
  const [environment] = listOf(inferred.environment);
  const targetName = manifestsMetadataOf(project)?.targetName ?? '';
  const all = `${task.project}:${targetName}`;
  const configured = Object.keys(project.targets?.[targetName]?.configurations ?? {});
  const isOneOfAll = [all, ...configured.map((name) => `${all}:${name}`)].some(
    (id) => context.taskGraph?.tasks[id],
  );
  const isSelected = environment === undefined || wanted.length === 0 || wanted.includes(environment);
  if (!isSelected && !isOneOfAll)
    refuse(`this target renders ${environment}, not ${wanted.join(' or ')}`, `run ${all} -c ${wanted[0]}`);
  return { environment, isSelected, isOneOfAll };
}

function wantedEnvironments(options: RenderOptions, inferred: RenderOptions | undefined): string[] {
  const isOverridden = options.environment !== inferred?.environment;
  return [...listOf(options.env), ...(isOverridden ? listOf(options.environment) : [])].flatMap((names) =>
    names.split(','),
  );
}

function refuse(message: string, ...notes: string[]): never {
  throw new UsageError({ code: 'other-environment', message, notes });
}
