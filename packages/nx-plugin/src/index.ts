export { chartDepsBatchExecutor, chartDepsExecutor } from './executors/chart-deps/executor';
export { renderBatchExecutor, renderExecutor } from './executors/render/executor';
export { appGenerator, environmentGenerator, initGenerator, libraryGenerator } from './generators';
export { createDependencies } from './plugin/create-dependencies';
export { createNodes } from './plugin/create-nodes';
export { postTasksExecution, preTasksExecution } from './plugin/task-hooks';
export { watchExecutor } from './executors/watch/executor';
