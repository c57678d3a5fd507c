import type { GoFunction } from '@nx-manifests/gotemplate';
import { dictFunctions } from './collections/dicts';
import { listFunctions } from './collections/lists';
import { mergeFunctions } from './collections/merge';
import { defaultFunctions } from './defaults';
import { floatFunctions } from './numbers/floats';
import { integerFunctions } from './numbers/integers';
import { sequenceFunctions } from './numbers/sequences';
import { reflectionFunctions } from './reflection';
import { regexFunctions } from './regex/functions';
import { layoutFunctions } from './text/layout';
import { letterCaseFunctions } from './text/letter-case';
import { pathFunctions } from './text/paths';
import { stringFunctions } from './text/strings';

export { compileRegex, type GoRegex } from './regex/compile';

/** Every function of Helm's that needs nothing from the render. `slice` replaces Go's built-in. */
export const libraryFunctions: Record<string, GoFunction> = {
  ...defaultFunctions,
  ...dictFunctions,
  ...floatFunctions,
  ...integerFunctions,
  ...layoutFunctions,
  ...letterCaseFunctions,
  ...listFunctions,
  ...mergeFunctions,
  ...pathFunctions,
  ...reflectionFunctions,
  ...regexFunctions,
  ...sequenceFunctions,
  ...stringFunctions,
};
