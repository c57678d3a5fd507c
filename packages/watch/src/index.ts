export { watchUntilInterrupted } from './until-interrupted';
