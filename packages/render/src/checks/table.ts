import type { Check } from './check';
import { checkCompleteness } from './completeness';
import { checkDuplicates } from './duplicates';
import { checkHooks } from './hooks';

export const CHECKS: readonly Check[] = [checkDuplicates, checkHooks, checkCompleteness];
