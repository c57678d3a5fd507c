import { KUSTOMIZE_VERSION } from './engines/kustomize/run-kustomize';
import { engineOf } from './engines/table';
import type { Plan } from './plan/plan';

/** The commands that print the versions of the programs that a plan runs. Their output is part of its cache key. */
export function versionCommandsOf({ release }: Plan): string[] {
  const ofEngines = release.sources.flatMap((source) => engineOf(source).versionCommand ?? []);
  return [...new Set([...ofEngines, ...(release.postRenderers?.length ? [KUSTOMIZE_VERSION] : [])])];
}
