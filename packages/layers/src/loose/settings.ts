import { errorAt, type SourceFile } from '../model/position';
import { ednText } from '../read/edn/env';
import { parseEdn, unsupported } from '../read/edn/parse';

export const SETTINGS_FILE = 'lighthouse.edn';

export interface TreeSettings {
  readonly expandsImageTags: boolean;
  readonly keepsNamedMaps: boolean;
}

/** The values that each setting may have here, as EDN text. */
const SUPPORTED = new Map(
  Object.entries({
    ':output-format': [':yaml'],
    ':processor': [':kube', 'nil'],
    ':output-mode': [':file'],
    ':verbose': ['true', 'false'],
    ':library-prefix': ['"lib/"'],
    ':metadata-prefix': ['"meta/"'],
    ':output-prefix': ['"manifests/"'],
  }),
);

export function readSettings(file: SourceFile | undefined): TreeSettings {
  const given = new Map<string, string>();
  for (const form of file ? parseEdn(file) : []) {
    if (form.kind !== 'map') throw errorAt(form.at, 'invalid-document', `${SETTINGS_FILE} must hold a map`);
    for (const [key, value] of form.pairs) {
      const [name, text] = [ednText(key), ednText(value)];
      const allowed = SUPPORTED.get(name);
      if (!allowed) throw unsupported(key.at, `the setting ${name}`);
      if (!allowed.includes(text)) throw unsupported(key.at, `${name} other than ${allowed.join(' or ')}`);
      given.set(name, text);
    }
  }
  const isKube = given.get(':processor') === ':kube';
  // A file that only marks the root gets named lists, like all other layers. A file that sets
  // `:output-format` is a real Lighthouse configuration, so it gets them only with `:processor :kube`.
  return { expandsImageTags: isKube, keepsNamedMaps: !isKube && given.has(':output-format') };
}
