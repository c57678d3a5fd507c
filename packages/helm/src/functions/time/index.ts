export { readsClock, timeFunctions } from './functions';
export { withClockAhead } from './time';
