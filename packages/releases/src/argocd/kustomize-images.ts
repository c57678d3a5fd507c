// What `kustomize edit set image` does.
import type { Field } from '../declared/field';

/** An entry of a kustomization's `images`. */
export type Image = Readonly<Record<string, unknown>>;

/** `old=new:tag`, `old=new@digest`, `old=new`, `name:tag` or `name@digest`. */
export function imageOf(text: string, field: Field): Image {
  const equals = text.indexOf('=');
  const [, image = '', newTag, digest] = /^(.*?)(?::([^:/@]*))?(?:@(.*))?$/s.exec(text.slice(equals + 1))!;
  if (equals < 0 && !newTag && !digest)
    field.fail(
      `'${field.label}' must give a tag, a digest or another name, as in 'name:1.2' or 'name=other'`,
    );
  const names =
    equals < 0 ? { name: image } : { name: text.slice(0, equals), ...(image && { newName: image }) };
  return { ...names, ...(newTag && { newTag }), ...(digest && { digest }) };
}

/**
 * The result has one entry for each name, and is sorted by name. That matters where one entry renames an image to
 * what another matches.
 */
export function withImages(own: readonly Image[], given: readonly Image[]): Image[] {
  const byName = new Map(given.map((image) => [String(image['name']), image]));
  for (const image of own) {
    const name = String(image['name']);
    byName.set(name, withKeptParts(byName.get(name) ?? image, image));
  }
  return [...byName.keys()].sort().map((name) => withKeptParts(byName.get(name)!, {}));
}

/** A part that is written `*` stays as it was. */
function withKeptParts(image: Image, before: Image): Image {
  const parts = Object.entries(image).map(([key, value]) => [key, value === '*' ? before[key] : value]);
  return Object.fromEntries(parts.filter(([, value]) => value !== undefined)) as Image;
}
