export { chartDepsBatchExecutor, chartDepsExecutor } from './executors/chart-deps/executor';
export { renderBatchExecutor, renderExecutor } from './executors/render/executor';
export { initGenerator } from './generators/init/generator';
export { createDependencies } from './plugin/create-dependencies';
export { createNodes } from './plugin/create-nodes';
export { postTasksExecution, preTasksExecution } from './plugin/task-hooks';
