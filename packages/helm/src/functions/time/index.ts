export { readsClock, timeFunctions } from './functions';
