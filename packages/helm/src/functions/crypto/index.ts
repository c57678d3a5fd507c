export { cryptoFunctions, UNSTABLE_FUNCTIONS } from './functions';
