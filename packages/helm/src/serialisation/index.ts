export { serialisationFunctions } from './functions';
export { parseJson } from './json-reader';
