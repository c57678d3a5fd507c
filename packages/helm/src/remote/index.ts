export { downloadDependencies } from './download';
export type { DownloadOptions, DownloadOutcome, DownloadProgress } from './options';
