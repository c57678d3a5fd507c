import { isTruthy } from '@nx-manifests/gotemplate';
import type { ByteString, Dict, Value } from '@nx-manifests/helm';
import { readYaml } from './faults';
import { Fields } from './fields';
import type { GeneratedParameters } from './parameters';
import { patched } from './patch';
import type { Templating } from './templating';

const METADATA = ['name', 'labels', 'annotations', 'finalizers'];
const FINALIZER = 'resources-finalizer.argocd.argoproj.io';

/** A generator's own template, with its gaps filled from the set's. A list or a `valuesObject` is taken whole. */
export function withDefaults(own: Dict, defaults: Dict): Dict {
  const result = new Map([...defaults, ...own]);
  for (const [key, fallback] of defaults) {
    const value = own.get(key);
    if (!(value instanceof Map)) result.set(key, isTruthy(value) ? value : fallback);
    else if (fallback instanceof Map && key !== 'valuesObject')
      result.set(key, withDefaults(value, fallback));
  }
  return result;
}

/** `namespace` is the set's own. An Application always gets it, whatever its template says. */
export function applicationOf(
  spec: Fields,
  template: Dict,
  parameters: GeneratedParameters,
  templating: Templating,
  namespace: ByteString,
): Dict {
  const path = spec.pathOf('template');
  const filled = new Fields(templating.fill(template, parameters, path), path).only(['metadata', 'spec']);
  const written = filled.child('metadata');
  const metadata = new Map([...written.map].filter(([key]) => METADATA.includes(key)));
  const keepsResources = spec.child('syncPolicy').flag('preserveResourcesOnDeletion');
  if (parameters.size > 0 && !keepsResources && written.texts('finalizers').length === 0)
    metadata.set('finalizers', [FINALIZER]);
  const unpatched = new Map([
    ['metadata', metadata],
    ['spec', filled.child('spec').map],
  ]);

  const patchPath = spec.pathOf('templatePatch');
  const patch = readYaml(templating.fillText(spec.text('templatePatch'), parameters, patchPath), patchPath);
  const result = new Fields(patched(unpatched, new Fields(patch, patchPath).map), patchPath);
  for (const key of ['labels', 'annotations']) result.child('metadata').textMap(key);
  return new Map<ByteString, Value>([
    ['apiVersion', 'argoproj.io/v1alpha1'],
    ['kind', 'Application'],
    ['metadata', withText(result.child('metadata').map, 'namespace', namespace)],
    // A patch cannot change the project.
    ['spec', withText(result.child('spec').map, 'project', filled.child('spec').text('project'))],
  ]);
}

function withText(map: Dict, key: string, text: ByteString): Dict {
  const result = new Map(map).set(key, text);
  if (text === '') result.delete(key);
  return result;
}
