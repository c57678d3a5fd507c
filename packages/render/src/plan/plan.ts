import { leadsOutside, type Diagnostic } from '@nx-manifests/core';
import type { Release, ReleaseSource } from '@nx-manifests/workspace';
import type { PlanInputs, ReadPlaces } from './inputs';

/** All that the render of one release may read. Caching, watching and diffs follow it. */
export interface Plan extends Reads {
  readonly release: Release;
  readonly outputDirectory: string;
  /** One for each of the release's sources. None if the plan has a fault. */
  readonly parts: readonly Part[];
  /** Worked out on first use, since a render by itself does not need them. */
  readonly inputs: PlanInputs;
  /** Why the render will fail. Its inputs then cover all that could mend it. */
  readonly fault?: Diagnostic;
}

/** What one source of a release may read. */
export interface Part<Source extends ReleaseSource = ReleaseSource> extends Reads {
  readonly source: Source;
  /** The values files that it reads, lowest first. */
  readonly valuesFiles: readonly string[];
}

export interface Reads extends ReadPlaces {
  readonly secretFiles: readonly string[];
  /** Secrets files that its templates could read with other values, but do not read with its own. */
  readonly unreadSecretFiles?: readonly string[];
  /** Secret values in files that are not secret as a whole. */
  readonly secretTexts?: readonly string[];
}

/** Why a plan's output must not be cached, if it must not. */
export function whyUncached({ release, fault, secretFiles, secretTexts, inputs }: Plan): string | undefined {
  if (fault) return 'it has an error';
  if (release.whyUncached) return release.whyUncached;
  if (secretFiles.length > 0) return `it reads ${secretFiles[0]}`;
  if (secretTexts?.length) return 'a secretGenerator has literal values';
  const [unhashed] = inputs.outside;
  if (unhashed === undefined) return undefined;
  return `it reads ${unhashed}, ${leadsOutside(unhashed) ? 'outside the workspace' : 'which Nx does not hash'}`;
}

/** The secret values of a plan that no secrets file holds. */
export function maskedTextsOf({ release, secretTexts = [] }: Plan): string[] {
  return [...(release.maskedTexts ?? []), ...secretTexts];
}
