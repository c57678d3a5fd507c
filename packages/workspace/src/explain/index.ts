export { explain, type ExplainRequest } from './explain';
export type { ExplainedStep, Explanation } from './explanation';
