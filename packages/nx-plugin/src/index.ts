import type * as Generators from './generators';

export { chartDepsBatchExecutor, chartDepsExecutor } from './executors/chart-deps/executor';
export { declareBatchExecutor, declareExecutor } from './executors/declare/executor';
export { hashValidationBatchExecutor, hashValidationExecutor } from './executors/validate/hash-executor';
export { validateBatchExecutor, validateExecutor } from './executors/validate/executor';
export { renderBatchExecutor, renderExecutor } from './executors/render/executor';
export { postTasksExecution } from './hooks/after-tasks';
export { preTasksExecution } from './hooks/before-tasks';
export { createDependencies } from './plugin/create-dependencies';
export { createNodes } from './plugin/create-nodes';
export { watchExecutor } from './executors/watch/executor';

/** The generators are a separate bundle that loads `@nx/devkit`. Loading it on first use keeps start-up short. */
const generators = (): typeof Generators => require('./generators') as typeof Generators;

export const appGenerator: typeof Generators.appGenerator = (...args) => generators().appGenerator(...args);
export const environmentGenerator: typeof Generators.environmentGenerator = (...args) =>
  generators().environmentGenerator(...args);
export const initGenerator: typeof Generators.initGenerator = (...args) =>
  generators().initGenerator(...args);
export const libraryGenerator: typeof Generators.libraryGenerator = (...args) =>
  generators().libraryGenerator(...args);
