export type { Parameters } from './argocd/application-set/parameters';
export { catalogOf } from './catalog';
export { describeProjects, type ListedProject } from './list';
export { environmentGlobs, namesakeGlobs } from './project-folders/defining-files';
export { environmentsOf } from './project-folders/environments';
export { appNames, selectPlans, selectReleases, type Selection } from './select';
export { findLeftovers, tidyOutput } from './tidy';
export { deployerHints } from './unused/deployer-files';
export { commandWarnings, unseenOptionWarnings, workspaceWarnings } from './unused/workspace-warnings';
