import type { Diagnostic } from '@nx-manifests/core';
import type { ChartDependency } from '@nx-manifests/helm';

export type Environment = Readonly<Record<string, string | undefined>>;

export interface DownloadOptions {
  /** Takes the newest versions that the ranges allow, and writes the lock. */
  readonly update?: boolean;
  /** Archives with these digests are accepted even if the repository's index lists a different digest. */
  readonly acceptDigest?: readonly string[];
  /** Whether a workspace chart stands in for the dependency, so that it needs no download. */
  readonly isProvided?: (chartDirectory: string, dependency: ChartDependency) => boolean;
  /**
   * Whether an earlier run downloaded this archive with this content. If so, it is removed once no dependency
   * names it.
   */
  readonly wasDownloaded?: (path: string, content: Buffer) => boolean;
  /** Whether git tracks the archive. If so, it is kept even when no dependency names it. */
  readonly isCommitted?: (path: string) => boolean;
  /** The address to use in place of a repository's or an archive's. Locks keep the original. */
  readonly redirect?: (address: string) => string;
  readonly onProgress?: (event: DownloadProgress) => void;
  /** Locates Helm's settings and names the proxies. The default is the process's own. */
  readonly env?: Environment;
  /** How long a server may stay silent. */
  readonly timeoutMs?: number;
  /** The pause before the first retry; each further one is twice as long. */
  readonly retryDelayMs?: number;
}

/** An event to report to the user. URLs in it have no credentials and no query. */
export type DownloadProgress =
  | { readonly kind: 'index'; readonly repository: string }
  | {
      readonly kind: 'download';
      readonly repository: string;
      readonly name: string;
      readonly version: string;
    }
  | { readonly kind: 'retry'; readonly url: string; readonly reason: string };

/** Paths are absolute and use `/`. If a download fails, none of that chart's files change. */
export interface DownloadOutcome {
  readonly chartDirectory: string;
  /** Archives, and the lock. */
  readonly written: readonly string[];
  readonly kept: readonly string[];
  readonly removed: readonly string[];
  /** Archives that are no longer needed, but were kept because git tracks them. */
  readonly spared?: readonly string[];
  readonly error?: Diagnostic;
}
