export type { LayerFiles, LayerResource, Origin, RenderRequest, RenderResult } from './api';
export { LayerError } from './error';
export { buildLooseFiles } from './loose/build';
export { checkLayers } from './plan/check';
export { layerEnvironments, planLayers, type LayerPlan } from './plan/plan';
export { renderLayers } from './render/render';
export { respeltMessage } from './render/respelt-numbers';
export { LayerLoader } from './read/loader';
export { stringifyResource } from './print/yaml';
