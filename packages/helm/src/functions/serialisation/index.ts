export { serialisationFunctions } from './functions';
