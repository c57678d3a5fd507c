import { locateText } from '@nx-manifests/workspace';
import type { Check } from './check';

export const checkDuplicates: Check = (_resources, { release, files, clashes }) =>
  clashes.map(({ earlier, later: { kind, name, namespace, source, line } }) => ({
    code: 'duplicate-resource',
    message: `${kind}/${name} is defined twice, differently, in namespace '${namespace || release.namespace}'`,
    location: line ? { file: source, line } : locateText(files, source, kind),
    notes: [
      `first in ${earlier.source}`,
      `again in ${source}`,
      "remove one of them; where 'warnings' sets duplicate-resource to warn, the last one is written",
    ],
  }));
