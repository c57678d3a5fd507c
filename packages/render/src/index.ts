export { archivesReadFiles } from './chart/archive-reads';
export { appDefaults, ownDefaults, type ValuesLayer } from './chart/defaults';
export { readableFiles, readsInText } from './chart/file-reads';
export { isChartPart, type ChartPart } from './chart/plan-chart';
export { loadAppChart, plannedChart } from './chart/planned-chart';
export { undeclaredArchiveWarnings } from './chart/undeclared-archives';
export { applyStep, presentSteps, userValues, valuesSteps, type ValuesStep } from './chart/user-values';
export { checkLibrary, libraryInputs } from './check-library';
export { createPlan, outputDirectoryOf } from './create-plan';
export { readManifests } from './engines/directory/read-manifests';
export { KUSTOMIZATION_NAMES } from './engines/kustomize/generated';
export { filesOfSource } from './engines/kustomize/in-artifact';
export { prepareKustomizations } from './engines/kustomize';
export { SourceIgnore } from './engines/kustomize/source-ignore';
export { engineOf } from './engines/table';
export type { LayeredResource } from './layers/apply-layers';
export { hasChanges } from './output/compare';
export { fileNamesOf } from './output/file-names';
export { clearOutput, foldersBesides, holdsOtherFolders, type Leftover } from './output/leftovers';
export type { PlanInputs } from './plan/inputs';
export { inputMatcher, reachMatcher } from './plan/matchers';
export { maskedTextsOf, whyUncached, type Plan } from './plan/plan';
export { declarationOf, digestOfDeclaration, signatureOf } from './plan/signature';
export type { WorkspaceWarning } from './plan/workspace-warning';
export type { Resolver } from './post-build/expand';
export {
  isEncryptedResource,
  resourceFromText,
  substituteIn,
  takesSubstitution,
} from './post-build/substitute';
export { renderPlan, renderSources, secretFilesOf, type RenderOptions } from './render-plan';
export { renderRelease, type Outcome, type OutputOptions } from './render-release';
export { buildLooseFile } from './standalone/build-loose';
export { templateChart } from './standalone/template';
export type { Job } from './threads/job';
export { renderJobs } from './threads/render-jobs';
export { versionCommandsOf } from './version-commands';
export { renderAndKeep } from './kept-renderings';
