import type { ExecutorContext } from '@nx/devkit';
import type { Diagnostic } from '@nx-manifests/core';
import type { Validation } from '@nx-manifests/inspect';
import { listOf, VALUE_OPTIONS } from '../../plugin/render-options';
import type { Task } from '../batch';
import { optionsByEnvironment } from '../render/target-options';

/** Adds a warning where a render target's options give values, since the validation renders without them. */
export function withUnseenValues(
  validations: readonly Validation[],
  { project }: Task<unknown>,
  { projectsConfigurations }: ExecutorContext,
): Validation[] {
  const options = optionsByEnvironment(projectsConfigurations.projects[project]!);
  return validations.map((validation) => {
    const given = VALUE_OPTIONS.filter(
      (name) => listOf(options.get(validation.environment)?.[name]).length > 0,
    );
    const warnings = given.map((name): Diagnostic => ({
      code: 'unused-option',
      message: `the values in the render target's option '${name}' were not validated`,
      notes: ["give them with 'values' or 'set' in nx-manifests.yaml"],
    }));
    return { ...validation, findings: [...validation.findings, ...warnings] };
  });
}
