import { MAX_TOKENS } from '../../limits';
import { errorAt, type SourceFile } from '../../model/position';
import { yaml } from './parse';

/** Refuses a file with too many tokens, before the parser allocates memory for them. */
export function checkTokenCount(file: SourceFile): void {
  if (file.text.length <= MAX_TOKENS) return;
  const tokens = new (yaml().Lexer)().lex(file.text);
  for (let count = 0; !tokens.next().done; count++) {
    if (count < MAX_TOKENS) continue;
    throw errorAt({ file, offset: 0 }, 'limit', `the file has more than the limit of ${MAX_TOKENS} tokens`);
  }
}
