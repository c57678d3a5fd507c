export { downloadDependencies } from './dependencies/download';
export { hasDigest } from './digest';
export { gitStateOf } from './git-state';
export type { DownloadOptions, DownloadOutcome, DownloadProgress } from './options';
export { DownloadRecord } from './record';
export { isWanted } from './sources/source';
export { fillStore, type StoreOutcome } from './store/fill-store';
export {
  isArchiveAddress,
  LOCK_FILE,
  parsePins,
  pinKey,
  publicAddress,
  STORE_FOLDER,
  storePathOf,
  type ChartPins,
} from './store/pins';
export { ChartStore, type StoreChanges } from './store/store';
