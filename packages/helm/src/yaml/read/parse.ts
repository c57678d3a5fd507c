// The reader's entry points. Where a no-break space is the cause of a fault, they name it.
import type { ByteString, Value } from '@nx-manifests/gotemplate';
import { YamlError } from '../syntax/error';
import * as document from './document';
import { spaceBehind } from './no-break-space';
import type { ParseOptions } from './reader';

/** The first document, or null if there is none. */
export function parseYaml(text: ByteString, options?: ParseOptions): Value {
  try {
    return document.parseYaml(text, options);
  } catch (error) {
    throw withCause(error, text);
  }
}

export function parseYamlDocuments(text: ByteString, options?: ParseOptions): Value[] {
  try {
    return document.parseYamlDocuments(text, options);
  } catch (error) {
    throw withCause(error, text);
  }
}

function withCause(error: unknown, text: ByteString): unknown {
  // A text that passes a limit has no `helmText`, and is too large to read again.
  if (!(error instanceof YamlError) || error.helmText === undefined) return error;
  const space = spaceBehind(error, text);
  return space ? new YamlError(space.message, space.line, space.column, error.helmText) : error;
}
