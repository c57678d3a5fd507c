export { chartDepsBatchExecutor, chartDepsExecutor } from './executors/chart-deps/executor';
export { renderBatchExecutor, renderExecutor } from './executors/render/executor';
export { appGenerator, environmentGenerator, initGenerator, libraryGenerator } from './generators';
export { postTasksExecution } from './hooks/after-tasks';
export { preTasksExecution } from './hooks/before-tasks';
export { createDependencies } from './plugin/create-dependencies';
export { createNodes } from './plugin/create-nodes';
export { watchExecutor } from './executors/watch/executor';
