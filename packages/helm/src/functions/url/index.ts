export { urlFunctions } from './functions';
