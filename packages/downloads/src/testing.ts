// What the tests of other packages need to serve charts on loopback.
export { startRegistry } from './testing/docker-registry';
export { Sandbox } from './testing/sandbox';
