export { diffWorkspace, type DiffOptions } from './diff-workspace';
export type { DiffReport, FieldChange, PairDiff, ResourceChange, SideError } from './report';
