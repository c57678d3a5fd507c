export { semverFunctions } from './functions';
