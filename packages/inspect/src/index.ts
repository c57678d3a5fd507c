export { tryGit } from './diff/base/git';
export { diffEnvironments, diffWorkspace, type DiffOptions } from './diff/diff-workspace';
export type { DiffReport, FieldChange, PairDiff, ResourceChange } from './diff/report';
export { explain } from './explain/explain';
export type { Explanation } from './explain/explanation';
export { setValues } from './set/set-values';
export type { TracedValue } from './trace/tracer';
export type { ExplainedStep } from './values/value-history';
export { verifyPlan, type Verification } from './verify/verify-plan';
