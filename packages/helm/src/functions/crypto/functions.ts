import { goFunction, type GoFunction } from '@nx-manifests/gotemplate';
import { aesFunctions } from './aes';
import { bcryptFunctions } from './bcrypt';
import { certificateGenerators, customCertificate } from './certificates';
import { derivePassword } from './derive-password';
import { hashFunctions } from './hashes';
import { genPrivateKey } from './keys';
import { randomFunctions } from './random';

const randomized: Record<string, GoFunction> = {
  ...randomFunctions,
  ...bcryptFunctions,
  ...certificateGenerators,
  genPrivateKey: goFunction(['string'], genPrivateKey),
};

export const cryptoFunctions: Record<string, GoFunction> = {
  ...randomized,
  ...hashFunctions,
  ...aesFunctions,
  derivePassword,
  buildCustomCert: customCertificate,
};

/**
 * The functions whose result always varies between runs. `readsClock` lists those that vary only for some
 * arguments.
 */
export const UNSTABLE_FUNCTIONS: ReadonlySet<string> = new Set([
  ...Object.keys(randomized),
  'encryptAES',
  'now',
  'ago',
]);
