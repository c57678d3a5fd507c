export { isUndeclared } from '../chart/dependency';
export { digestOf } from './digest';
export { downloadDependencies } from './download';
export type { DownloadOptions, DownloadOutcome, DownloadProgress } from './options';
