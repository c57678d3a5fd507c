// What only the Nx plugin needs.
export { checkLibrary, libraryInputs } from './check-library';
export { isIgnoredFile } from './discovery/ignore-files';
export { assignNames } from './discovery/names';
export { escapeGlob, globIn, globMatcher } from './files/globs';
export { inputMatcher, type PlanInputs } from './plan/inputs';
export { isSecretValuesFile } from './secrets/files';
export { possibleSecretFiles } from './secrets/places';
