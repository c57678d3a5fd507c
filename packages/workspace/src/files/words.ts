/** The words of a name, in lower case: `prodSecrets.enc_v2.yaml` has prod, secrets, enc, v2 and yaml. */
export function wordsOf(name: string): string[] {
  return name
    .replace(/([a-z\d])([A-Z])/g, '$1 $2')
    .toLowerCase()
    .split(/[^\p{L}\p{N}]+/u)
    .filter(Boolean);
}
