// What only the Nx plugin needs.
export { checkLibrary, libraryInputs } from './check-library';
export { tryGit } from './diff/base/git';
export { findProjectDirectories } from './discovery/find-projects';
export { isIgnoredFile } from './discovery/ignore-files';
export { assignNames } from './discovery/names';
export { unlessFaulty } from './error';
export { escapeGlob, globIn, globMatcher } from './files/globs';
export { ancestorsOf } from './files/paths';
export { environmentGlobs, inputMatcher, namesakeGlobs, type PlanInputs } from './plan/inputs';
export { givenFiles } from './render/overrides';
export { runProgram } from './run-program';
export { knownNamesNotes } from './suggest';
export { withLevels } from './warnings/levels';
