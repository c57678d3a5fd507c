export { WARNING_CODES, type Code } from './codes';
export { VALIDATE_ERRORS } from './codes/validate';
export {
  describeType,
  fieldAt,
  fingerprint,
  isEmpty,
  scalarText,
  type Data,
  type DataMap,
  type FieldPath,
} from './data';
export type { Diagnostic, SourceLocation, Trail } from './diagnostic';
export {
  DiagnosticError,
  diagnosticOf,
  diagnosticOfAny,
  isSystemError,
  unlessFaulty,
  UsageError,
} from './error';
export type { DirectoryEntry, FileSystem } from './file-system';
export { formatDiagnostic, formatLocation, formatWarning, shownPath } from './format-diagnostic';
export { groupBy } from './group-by';
export { entriesOf, ifPresent, listIfPresent, readIfPresent, statsOf } from './if-present';
export { memoize, once, remembered } from './memo';
export {
  ancestorsOf,
  baseName,
  childPath,
  isAbsolute,
  isPortableName,
  isWithin,
  joinPath,
  leadsOutside,
  toWorkspacePath,
} from './paths';
export { ProblemReporter, type Printer } from './problem-reporter';
export { groupOf, identityOf, type Resource } from './resource';
export { runProgram } from './run-program';
export { knownNamesNotes, nearest, suggest } from './suggest';
export { WarningSummary } from './warning-summary';
export { counted, duration, shortList } from './wording';
export { writeAtomically } from './write-atomically';
