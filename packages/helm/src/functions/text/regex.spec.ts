import { FunctionError } from '@nx-manifests/gotemplate';
import { regexFunctions } from './regex';

jest.mock('../../deadline', () => ({
  withDeadline() {
    throw new FunctionError('out of time');
  },
}));

it.each(['regexMatch', 'mustRegexMatch'])('%s does not take an interrupted search for a miss', (name) => {
  const call = regexFunctions[name]!.call as (pattern: string, text: string) => unknown;
  expect(() => call('(?i)b$', `${'a'.repeat(100_000)}b`)).toThrow('out of time');
});
