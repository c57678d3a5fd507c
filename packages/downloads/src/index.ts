export { downloadDependencies } from './dependencies/download';
export { gitStateOf } from './git-state';
export type { DownloadOptions, DownloadOutcome, DownloadProgress } from './options';
export { DownloadRecord } from './record';
