import { looksEncrypted } from './sops';

export function hasSecretName(file: string): boolean {
  return /(^|\/)secrets([.-][^/]*)?\.ya?ml$/i.test(file);
}

export function isSecretValuesFile(file: string, content: Buffer | undefined): boolean {
  return hasSecretName(file) || looksEncrypted(content);
}
