export { SizedInt, toBytes, toText, type ByteString, type Dict, type Value } from '@nx-manifests/gotemplate';
export type { Chart, ChartFile } from './chart/chart';
export { importPaths, isRemote, linkTarget } from './chart/dependency';
export { checkFileSize, dataFile, sourceFile, type Entry } from './chart/file';
export { listChartFolder } from './chart/folder';
export { ChartLoader } from './chart/loader';
export type { ChartDependency, ChartMetadata } from './chart/metadata';
export { readChartMetadata } from './chart/read-metadata';
export { HelmError, type Diagnostic, type SourceLocation } from './error';
export type { DirectoryEntry, FileSystem } from './file-system';
export { remembered } from './memo';
export { MemoryFileSystem } from './memory-file-system';
export { childPath, isWithin, joinPath, leadsOutside } from './paths';
export * from './remote';
export { resolveValues } from './render/chart-tree';
export { hookEvents, splitManifests, type DocumentWatch } from './render/documents';
export { checkTemplates, inputWarnings, renderChart } from './render/render-chart';
export type { RenderedDocument, RenderRequest, RenderResult } from './render/request';
export {
  readTemplateOutput,
  templateCommandFiles,
  templateCommandOutput,
  type TemplateOptions,
} from './render/template-command';
export { summarise } from './render/warnings/summary';
export { compareVersions, parseVersion, satisfies } from './semver';
export { mergeValues } from './values/merge';
export { parseValues } from './values/read';
export { applySetFlags, type SetFlags } from './values/set';
export { writeAtomically } from './write-atomically';
export { decodeFile, locateKey, parseYaml, strayNoBreakSpaces, YamlError } from './yaml';
export { yamlOfFile } from './yaml-of-file';
