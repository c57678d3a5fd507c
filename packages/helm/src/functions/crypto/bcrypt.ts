import {
  FunctionError,
  goFunction,
  toBytes,
  toText,
  type ByteString,
  type GoFunction,
} from '@nx-manifests/gotemplate';
import { bcryptjs } from './libraries';

const COST = 10;
const MAX_PASSWORD_BYTES = 72;

/** Helm returns these functions' error messages as their results. */
function bcrypt(password: ByteString): ByteString {
  if (password.length > MAX_PASSWORD_BYTES) {
    return `failed to encrypt string with bcrypt: bcrypt: password length exceeds ${MAX_PASSWORD_BYTES} bytes`;
  }
  const text = toText(password);
  // The library accepts only valid UTF-8. Replacing the invalid bytes would give a hash that never matches
  // the real password.
  if (toBytes(text) !== password) throw new FunctionError('the password is not valid UTF-8');
  return bcryptjs().hashSync(text, bcryptjs().genSaltSync(COST).replace('$2b$', '$2a$'));
}

export const bcryptFunctions: Record<string, GoFunction> = {
  bcrypt: goFunction(['string'], bcrypt),
  htpasswd: goFunction(['string', 'string'], (user, password) =>
    user.includes(':') ? `invalid username: ${user}` : `${user}:${bcrypt(password)}`,
  ),
};
