export { Certificate } from './certificates';
export { cryptoFunctions, UNSTABLE_FUNCTIONS } from './functions';
