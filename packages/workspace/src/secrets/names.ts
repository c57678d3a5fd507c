import { ancestorsOf, isWithin } from '@nx-manifests/core';
import { globMatcher } from '../files/globs';
import { wordsOf } from '../files/words';

/** A project whose own name and folder do not make a file secret, as those of `external-secrets` do not. */
export interface Owner {
  readonly directory: string;
  readonly name: string;
  readonly ownName: string;
}

const SECRET_WORD = /^secrets?\d*$/;
/** What SOPS and helm-secrets call a file that they have decrypted. */
const DECRYPTED = /\.(dec|decrypted)(\.(ya?ml|json))?$/i;

/** Says which files are secret by their path: by the words in it, and by the `secrets` setting. */
export class SecretNames {
  private readonly rules: { isSecret: boolean; matches: (file: string) => boolean }[];

  constructor(globs: readonly string[]) {
    this.rules = globs.map((glob) => ({
      isSecret: !glob.startsWith('!'),
      matches: globMatcher([glob.replace(/^!/, '')]),
    }));
  }

  /** What the setting says of a file, if anything. The last glob that matches decides. */
  chosen(file: string): boolean | undefined {
    return this.rules.findLast(({ matches }) => matches(file))?.isSecret;
  }

  has(file: string, owners: readonly Owner[] = []): boolean {
    return (
      this.chosen(file) ?? (DECRYPTED.test(file) || (/secret/i.test(file) && hasSecretWord(file, owners)))
    );
  }
}

function hasSecretWord(file: string, owners: readonly Owner[]): boolean {
  const names = owners.flatMap(({ name, ownName }) => [name, ownName]).map(wordsOf);
  const isAroundOwner = (folder: string): boolean =>
    owners.some(({ directory }) => isWithin(directory, folder));
  return [file, ...ancestorsOf(file).filter((folder) => !isAroundOwner(folder))].some((path) => {
    const words = wordsOf(path.slice(path.lastIndexOf('/') + 1));
    return names.reduce(without, words).some((word) => SECRET_WORD.test(word));
  });
}

/** An app that is named just `secrets` must not unmask its `secrets.yaml`, so one word alone is never taken out. */
function without(words: string[], name: readonly string[]): string[] {
  const start =
    name.length < 2 ? -1 : words.findIndex((_, at) => name.every((word, step) => words[at + step] === word));
  return start < 0 ? words : words.toSpliced(start, name.length, '');
}
