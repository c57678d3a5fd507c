export type { Choices } from './fields/choices';
export { placesOf, POD_SPEC, type Place } from './fields/places';
export { CLUSTER_KINDS } from './fields/scope';
export { wantsText } from './fields/text';
export { checkResource, isBuiltIn, isNamespaced, type Cluster } from './check-resource';
export { definitionsIn, isCrd, type Definition } from './custom/definitions';
export type { Problem } from './basics/problem';
