export { CLUSTER_KINDS } from './fields/scope';
