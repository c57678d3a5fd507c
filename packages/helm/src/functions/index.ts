import type { GoFunction } from '@nx-manifests/gotemplate';
import { serialisationFunctions } from './serialisation';
import { dictFunctions } from './collections/dicts';
import { listFunctions } from './collections/lists';
import { mergeFunctions } from './collections/merge';
import { cryptoFunctions } from './crypto';
import { defaultFunctions } from './defaults';
import { floatFunctions } from './numbers/floats';
import { integerFunctions } from './numbers/integers';
import { sequenceFunctions } from './numbers/sequences';
import { reflectionFunctions } from './reflection';
import { regexFunctions } from './text/regex';
import { semverFunctions } from './semver';
import { layoutFunctions } from './text/layout';
import { letterCaseFunctions } from './text/letter-case';
import { pathFunctions } from './text/paths';
import { stringFunctions } from './text/strings';
import { timeFunctions } from './time';
import { urlFunctions } from './url';

/** Every function of Helm's that needs nothing from the render. `slice` replaces Go's built-in. */
export const libraryFunctions: Record<string, GoFunction> = {
  ...cryptoFunctions,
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
  ...semverFunctions,
  ...sequenceFunctions,
  ...serialisationFunctions,
  ...stringFunctions,
  ...timeFunctions,
  ...urlFunctions,
};
