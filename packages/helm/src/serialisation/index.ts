export { serialisationFunctions } from './functions';
export { JsonError, parseJson } from './json-reader';
export { stringifyJson, type JsonOptions } from './json-writer';
