import { isChartSource, type Release, type Workspace } from '@nx-manifests/workspace';
import type { Plan } from './plan';

/** Fields that say where something is written, and change nothing in the output. */
const ORIGINS = ['declaredAt', 'lineage', 'isEnvironmentGuessed'];

/** What a release resolves to, as a text. It may hold secret values, so only its digest is ever stored. */
export function declarationOf(release: Release): string {
  const sources = release.sources.map((source) =>
    isChartSource(source)
      ? { ...source, values: source.values.map((entry) => ({ ...entry, origin: undefined })) }
      : source,
  );
  return JSON.stringify(Object.entries({ ...release, sources }).filter(([key]) => !ORIGINS.includes(key)));
}

/** What decides a render besides the content of its files. */
export function signatureOf({ release, parts, folders, inputs, fault }: Plan): string {
  const valuesFiles = parts.map((part) => part.valuesFiles);
  return declarationOf(release) + JSON.stringify([folders, valuesFiles, inputs.links, fault]);
}

/**
 * Covers all that the files in `inputs.declaring` do to a render. With it in a cache key they need not be hashed, so
 * a change to another environment's settings hits the cache.
 */
export function digestOfDeclaration(workspace: Workspace, { release, folders, fault }: Plan): string {
  const { values, output, secrets, warnings, linkWorkspaceCharts, mirrors } = workspace.settings;
  const settled = [
    // Which values files exist is left to the other inputs, since Nx's daemon misses those that git ignores.
    values.map(({ base, path }) => [base, path]),
    [output, secrets, warnings, linkWorkspaceCharts, mirrors, fault],
    folders.map(({ directory }) => [directory, workspace.projectAt(directory)?.settings.warnings]),
  ];
  const { createHash } = require('node:crypto') as typeof import('node:crypto');
  return createHash('sha256').update(declarationOf(release)).update(JSON.stringify(settled)).digest('hex');
}
