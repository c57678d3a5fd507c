import type { Diagnostic } from '@nx-manifests/core';
import type { ChartDependency } from '@nx-manifests/helm';

export type Environment = Readonly<Record<string, string | undefined>>;

export interface DownloadOptions {
  /** Takes the newest versions that the ranges allow, and writes the lock. */
  readonly update?: boolean;
  /** Digests of archives to take although their repository's index lists another. */
  readonly acceptDigest?: readonly string[];
  /** Whether a workspace chart stands in for the dependency, so that it needs no download. */
  readonly isProvided?: (chartDirectory: string, dependency: ChartDependency) => boolean;
  /** Whether an earlier run wrote this very archive. It is then removed once no dependency names it. */
  readonly wasDownloaded?: (path: string, content: Buffer) => boolean;
  /** Such an archive stays although no dependency names it. */
  readonly isCommitted?: (path: string) => boolean;
  readonly onProgress?: (event: DownloadProgress) => void;
  /** Locates Helm's settings and names the proxies. The default is the process's own. */
  readonly env?: Environment;
  /** How long a server may stay silent. */
  readonly timeoutMs?: number;
  /** The pause before the first retry; each further one is twice as long. */
  readonly retryDelayMs?: number;
}

/** Addresses come without credentials and query. */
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
  /** Archives that would have been removed, were they not committed. */
  readonly spared?: readonly string[];
  readonly error?: Diagnostic;
}
