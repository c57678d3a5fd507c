import type { ByteString } from '../bytes';
import { countRunes } from '../runes';

/** One `%…` of a format. */
export interface Directive {
  verb: ByteString;
  width: number;
  /** -1 when none is given. */
  precision: number;
  plus: boolean;
  minus: boolean;
  sharp: boolean;
  space: boolean;
  zero: boolean;
  /** `%#v` */
  goSyntax: boolean;
  /** `%+v` */
  fieldNames: boolean;
  /** True while writing an error marker such as `%!d(…)`. Go calls no `String()` method inside one. */
  complaining: boolean;
}

export function plainDirective(verb: ByteString): Directive {
  return {
    verb,
    width: 0,
    precision: -1,
    plus: false,
    minus: false,
    sharp: false,
    space: false,
    zero: false,
    goSyntax: false,
    fieldNames: false,
    complaining: false,
  };
}

export function pad(text: ByteString, directive: Directive, withZeros = directive.zero): ByteString {
  const missing = directive.width === 0 ? 0 : directive.width - countRunes(text);
  if (missing <= 0) return text;
  return directive.minus ? text + ' '.repeat(missing) : (withZeros ? '0' : ' ').repeat(missing) + text;
}
