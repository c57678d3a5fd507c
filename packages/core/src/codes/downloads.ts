export const DOWNLOAD_WARNINGS = ['dependency-version'] as const;

export type DownloadErrorCode =
  | 'access-denied'
  | 'chart-not-found'
  | 'credential-helper'
  | 'dependency-clash'
  | 'digest-mismatch'
  | 'download-failed'
  | 'file-system'
  | 'invalid-index'
  | 'invalid-json'
  | 'invalid-proxy'
  | 'missing-tls-file'
  | 'stale-lock'
  | 'unknown-repository'
  | 'version-not-found';
