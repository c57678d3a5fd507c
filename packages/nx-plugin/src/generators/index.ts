export { appGenerator } from './app/generator';
export { environmentGenerator } from './environment/generator';
export { initGenerator } from './init/generator';
export { libraryGenerator } from './library/generator';
