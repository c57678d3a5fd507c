export type { Choices } from './fields/choices';
export { placesOf, POD_SPEC, type Place } from './fields/places';
export { CLUSTER_KINDS } from './fields/scope';
export { wantsText } from './fields/text';
