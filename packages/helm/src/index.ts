export { SizedInt, toBytes, toText, type ByteString, type Dict, type Value } from '@nx-manifests/gotemplate';
export { refuseLfsPointer, unpackArchive } from './chart/archive';
export type { Chart, ChartFile } from './chart/chart';
export { accepts, importPaths, isRemote, isUndeclared, linkTarget } from './chart/dependency';
export { Field } from './chart/field';
export { checkFileSize, dataFile, sourceFile, type Entry } from './chart/file';
export { listChartFolder } from './chart/folder';
export { filesPattern } from './chart/glob';
export { parseHelmignore } from './chart/helmignore';
export { ChartLoader } from './chart/loader';
export type { ChartDependency, ChartMetadata } from './chart/metadata';
export {
  parseDefinitionFile,
  readChartMetadata,
  readDefinition,
  type ChartDefinition,
} from './chart/read-metadata';
export { fieldKey, scalarText } from './chart/scalar-text';
export { HelmError } from './error';
export { MemoryFileSystem } from './memory-file-system';
export { resolveValues } from './chart/tree';
export { hookEvents, splitManifests, type DocumentWatch } from './render/documents/read';
export { DEFAULT_KUBE_VERSION } from './render/objects/helm-build';
export { checkTemplates, inputWarnings, renderChart } from './render/render-chart';
export type { RenderedDocument } from './render/documents/document';
export type { RenderRequest, RenderResult } from './render/request';
export {
  readTemplateOutput,
  templateCommandFiles,
  templateCommandOutput,
  type TemplateOptions,
} from './render/template-command';
export { sectionsOf, valuesUsage } from './usage/values-usage';
export { ValuesUsage } from './usage/usage';
export { summarise } from './summarise';
export { compareVersions, parseConstraint, parseVersion, satisfies } from './semver';
export { mergeValues } from './values/merge';
export { parseValues } from './values/read';
export { remarksOf, type RespeltNumber } from './values/remarks';
export { applySetFlags, type SetFlags } from './values/set';
export { decodeFile, locateKey, parseYaml, strayNoBreakSpaces, stringifyYaml, YamlError } from './yaml';
export { yamlOfFile } from './yaml/files';
export { shellPattern } from './chart/glob';
export { deepCopy } from './functions/collections/deep-copy';
export { mergeAll } from './functions/collections/merge';
export { isTimestamp, resolvePlain } from './yaml/syntax/resolve';
export { parseYamlDocuments, stringifyPrettyYaml, WrittenScalar, type WrittenEntry } from './yaml';
export {
  sprigFunctions,
  sprigTemplates,
  UnstableCallError,
  type TemplateRunner,
} from './functions/sprig-templates';
