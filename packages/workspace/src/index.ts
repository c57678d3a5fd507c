export { chartFilesOf, chartGlobsOf, mirroredDirectories, sourceDirectories } from './chart-folders';
export {
  chartFoldersToFill,
  chartsWithDownloads,
  describeDownload,
  downloadCharts,
  downloadRemoteCharts,
  pruneStore,
  remoteChartsOf,
  type DownloadSettings,
  type RemoteOutcome,
} from './download';
export { REAL_DISK, type Disk, type DiskEntry, type LinkEnd } from './files/disk';
export { anyNameBut, escapeGlob, globIn, globMatcher } from './files/globs';
export { isIgnored, isIgnoredFile, readIgnoreFiles, type IgnoreFile } from './files/ignore-files';
export { lineOf } from './files/line-of-key';
export type { FileChange } from './files/listing';
export { locateText } from './files/locate-text';
export { layerFilesOf, readFileIfPresent, readOpenFile, readText } from './files/read-file';
export { wordsOf } from './files/words';
export { WorkspaceFiles } from './files/workspace-files';
export { refuseOutput, type ProjectSearch } from './projects/discover';
export { CONTENT_FOLDERS, findProjectDirectories, TOOL_FOLDERS } from './projects/find-projects';
export { findLooseRoot, findWorkspaceRoot } from './projects/find-root';
export { environmentsWithFolder, placeOfListed } from './projects/listed-paths';
export { assignNames, portableName } from './projects/names';
export type { Project } from './projects/project';
export type { SymbolicLink } from './projects/survey';
export { labelOf, type CommonMetadata, type Lineage, type Release } from './release/release';
export {
  chartOf,
  isChartSource,
  ownFolderOf,
  placesIn,
  type AddedChart,
  type ArtifactCopy,
  type ChartPlace,
  type ChartSource,
  type DirectorySource,
  type KustomizationFields,
  type KustomizeSource,
  type ReleaseSource,
  type RemoteChart,
  type SourceFilter,
} from './release/source';
export {
  pathsOfEntry,
  type InlineEntry,
  type ListedFileEntry,
  type SetEntry,
  type ValuesEntry,
  type ValuesOrigin,
} from './release/values-entry';
export { checkRemoteCopy, placeOfRemote, storedArchiveOf } from './remote-charts';
export { decryptText, type Decrypted, type SopsFormat } from './secrets/decrypt-text';
export { linesOf, MASK, maskWithin, maskWords, MIN_SECRET_LENGTH, type TextMask } from './secrets/masks';
export { maskDiagnostic, secretMasker } from './secrets/messages';
export { secretFieldsOf, secretsInFiles, secretsInResource } from './secrets/texts';
export {
  canGuessEnvironment,
  environmentNameFault,
  type Cluster,
  type Environment,
} from './settings/environment-settings';
export { DEPLOY_EVENTS, isIncluded, type Inclusions } from './settings/inclusions';
export { mirroredFolder, plainAddress } from './settings/mirrors';
export { readProjectSettings } from './settings/project-settings';
export { DEPLOYERS, type Deployer, type RootSettings } from './settings/release-roots';
export type { SetValue } from './settings/set-values';
export { SETTINGS_FILE, SettingsNode } from './settings/settings-node';
export { DEFAULT_VALUES_PATTERNS, type ValuesPattern } from './settings/values-pattern';
export { readWorkspaceSettings } from './settings/workspace-settings';
export { toData, toDataMap } from './values/data';
export { givenFiles, overridesFromFlags, type Overrides } from './values/overrides';
export {
  baseValuesPath,
  environmentsAt,
  existingFiles,
  pathsAlong,
  placesForApp,
  placesForLibrary,
  spellingsOf,
  type ValuesPlace,
} from './values/places';
export { holdsEncryptedValues, looksEncrypted, refuseCiphertext } from './values/sops';
export { failMissingValues, ValuesReader } from './values/values-reader';
export { withLevels } from './warning-levels';
export { Workspace } from './workspace';
