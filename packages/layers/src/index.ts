export type { LayerFiles, LayerResource, Origin, RenderRequest, RenderResult } from './api';
export { LayerError } from './error';
export { buildLooseFiles } from './loose/build';
export { checkLayers } from './plan/check';
export { layerEnvironments, planLayers, type LayerPlan } from './plan/plan';
export { renderLayers } from './render/render';
export { LayerLoader } from './source/loader';
export { stringifyResource } from './yaml/write';
