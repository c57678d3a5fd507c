import type { TargetConfiguration } from '@nx/devkit';
import { childPath, DiagnosticError } from '@nx-manifests/core';
import { inputMatcher, whyUncached, type Plan } from '@nx-manifests/render';
import { isIgnoredFile, isSecretValuesFile, type Overrides, type Workspace } from '@nx-manifests/workspace';
import { declaredFilesets, filesetsOf, fromRoot, includesIgnored } from '../../plugin/filesets';
import { digestOf, fileOfPair, GIVEN_FILES_VARIABLE } from '../../plugin/given-files';
import type { RenderOptions } from './options';

/**
 * Refuses a render that Nx would cache unsoundly. Targets are inferred from the plan, but users can
 * override them, and the daemon's graph can lag behind files that git ignores.
 */
export function guardCache(
  workspace: Workspace,
  plan: Plan,
  target: TargetConfiguration,
  overrides: Overrides,
): void {
  if (!target.cache || process.env['NX_SKIP_NX_CACHE'] === 'true' || plan.fault) return;
  const reason = whyUncached(plan) ?? planMismatch(plan, target);
  if (reason) {
    refuse(
      reason,
      "if nx.json or project.json sets this target's cache, inputs or outputs, remove that; else run `nx reset`",
    );
  }
  const givenFiles = [
    ...(overrides.valuesFiles ?? []),
    ...(overrides.setFile ?? []).flatMap((pairs) => pairs.split(',').map(fileOfPair)),
  ];
  for (const file of givenFiles) {
    const content = workspace.files.read(file);
    if (!content) continue;
    if (isSecretValuesFile(file, content)) refuse(`it reads ${file}`, 'set "cache": false on the target');
    const isIgnored = isIgnoredFile(workspace.files, file);
    // Nx passes over an ignored file unless the input that names it says otherwise.
    const inputs = target.inputs?.filter((input) => !isIgnored || includesIgnored(input));
    if (isHashed(file, content, plan, { inputs })) continue;
    const input = isIgnored
      ? `{ "fileset": "${fromRoot(file)}", "includeIgnored": true }`
      : `"${fromRoot(file)}"`;
    refuse(`${file} is not among its inputs`, `add "inputs": ["...", ${input}] to the target`);
  }
}

function planMismatch(plan: Plan, target: TargetConfiguration<RenderOptions>): string | undefined {
  const planned = filesetsOf(plan.inputs);
  const declared = declaredFilesets(target);
  const missing = planned.find((fileset) => !fileset.startsWith('!') && !declared.includes(fileset));
  if (missing) return `its inputs lack ${missing}`;
  const surplus = declared.find((fileset) => fileset.startsWith('!') && !planned.includes(fileset));
  if (surplus) return `its inputs leave out ${surplus.slice(1)}`;
  if (String(target.options?.links ?? '') !== String(plan.inputs.links)) return 'a symbolic link has moved';
  return target.outputs?.includes(fromRoot(plan.outputDirectory))
    ? undefined
    : `its outputs lack ${plan.outputDirectory}`;
}

function isHashed(file: string, content: Buffer, plan: Plan, target: TargetConfiguration): boolean {
  const digests = JSON.parse(process.env[GIVEN_FILES_VARIABLE] ?? '{}') as Record<string, string>;
  const declared = declaredFilesets(target).map((fileset) =>
    fileset.replace('{workspaceRoot}/', '').replace('{projectRoot}/', childPath(plan.app.directory, '')),
  );
  const include = declared.filter((fileset) => !fileset.startsWith('!'));
  return digests[file] === digestOf(content) || inputMatcher({ ...plan.inputs, include })(file);
}

function refuse(reason: string, advice: string): never {
  throw new DiagnosticError({
    code: 'unsound-cache',
    message: `Nx would cache this render, but ${reason}`,
    notes: [advice],
  });
}
