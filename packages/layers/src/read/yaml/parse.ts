import type { Document, YAMLError } from 'yaml';
import type { LayerError } from '../../error';
import { QUOTING_NOTE } from '../../expression/text';
import { MAX_NESTING } from '../../limits';
import { errorAt, lineTextAt, type Position, type SourceFile } from '../../model/position';

let library: typeof import('yaml') | undefined;

export function yaml(): typeof import('yaml') {
  return (library ??= require('yaml') as typeof import('yaml'));
}

// Many apps have identical short files, such as `$from: [service]`, and the parser is slow to start. So their
// syntax trees are cached. Trees are large, so this cache is much smaller than that of `memoize`.
const MAX_SHARED_LENGTH = 400;
const MAX_SHARED_TEXTS = 200;
const sharedTrees = new Map<string, Document.Parsed[]>();

/** The syntax trees of a file's documents. Scalars are left as text, and merge keys as keys. */
export function parseYaml(file: SourceFile): readonly Document.Parsed[] {
  const trees = sharedTrees.get(file.text) ?? parseText(file);
  if (sharedTrees.size === MAX_SHARED_TEXTS) sharedTrees.clear();
  if (file.text.length <= MAX_SHARED_LENGTH) sharedTrees.set(file.text, trees);
  return trees;
}

function parseText(file: SourceFile): Document.Parsed[] {
  const options = { schema: 'failsafe', merge: false, uniqueKeys: false, prettyErrors: false };
  let documents;
  try {
    documents = yaml().parseAllDocuments(file.text, options);
  } catch (error) {
    throw error instanceof RangeError ? nestingError(file, 0) : error;
  }
  const [error] = 'empty' in documents ? documents.errors : documents.flatMap(({ errors }) => errors);
  if (error) throw syntaxError(file, error);
  return documents;
}

export function nestingError(file: SourceFile, offset: number): LayerError {
  return errorAt({ file, offset }, 'limit', `maps and lists are nested more than ${MAX_NESTING} levels deep`);
}

export function noBreakSpaceError(at: Position): LayerError {
  return errorAt(at, 'yaml-syntax', 'invalid YAML: a no-break space (U+00A0) stands where a space belongs');
}

/**
 * Finds a no-break space after the colon of the previous key. YAML reads that line as plain text, so the
 * parser reports its error at the next key, possibly after some comments.
 */
function spaceAfterKeyAbove({ file, offset }: Position): number | undefined {
  const above = file.text.slice(0, offset).split('\n').slice(0, -1);
  const index = above.findLastIndex((line) => !/^\s*(#|$)/.test(line));
  const key = /^[ -]*[\w./$][\w./-]*:(?=\u00a0)/.exec(above[index] ?? '')?.[0];
  return key === undefined
    ? undefined
    : above.slice(0, index).reduce((sum, line) => sum + line.length + 1, key.length);
}

function syntaxError(file: SourceFile, error: YAMLError): LayerError {
  const at = { file, offset: error.pos[0] };
  if (error.code === 'RESOURCE_EXHAUSTION') return nestingError(file, at.offset);
  // The parser's message can quote the file, after a colon or as an escape sequence. That part is removed,
  // since it may hold a secret.
  const cause = error.message.replace(/(?:: | \\).*/s, '').replace(/^[A-Z](?=[a-z])/, (c) => c.toLowerCase());
  const line = lineTextAt(at);
  if (line.includes('\u00a0')) return noBreakSpaceError(at);
  const offset = spaceAfterKeyAbove(at);
  if (offset !== undefined) return noBreakSpaceError({ file, offset });
  const notes = line.includes('${{') || line.includes('$if') ? [QUOTING_NOTE] : [];
  return errorAt(at, 'yaml-syntax', `invalid YAML: ${cause}`, error.code === 'TAB_AS_INDENT' ? [] : notes);
}
