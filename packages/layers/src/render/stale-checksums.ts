import { fieldAt, fingerprint, type Data, type DataMap, type Diagnostic } from '@nx-manifests/core';
import type { RenderRequest } from '../api';
import { locationOf } from '../model/position';
import { locate } from './locate';
import type { Resource } from './resource';
import { fieldOf, titleOf } from './selector';
import type { Step } from './stack';

const CONTENTS = ['data', 'binaryData', 'stringData'];

/** How a pod names each kind: the key of the reference, which is the name or a map with a `name`. */
const REFERENCES = new Map([
  ['ConfigMap', /^configMap(Ref|KeyRef)?$/],
  ['Secret', /^secret(Name|Ref|KeyRef)?$/],
]);

/**
 * Charts put a checksum of a ConfigMap or Secret on their pods, so that a change restarts them. It is computed
 * before patches are applied, so a patch's change restarts nothing.
 */
export function staleChecksums(resources: readonly Resource[], request: RenderRequest): Diagnostic[] {
  return resources.flatMap((config) => {
    const step = REFERENCES.has(fieldOf(config.data, 'kind')) && config.steps.findLast(changesContents);
    if (!step) return [];
    return resources.flatMap((workload): Diagnostic | [] => {
      const annotation = staleAnnotation(workload, config, request);
      if (annotation === undefined) return [];
      const field = CONTENTS.filter((key) => step.before?.get(key) !== step.after.get(key)).slice(0, 1);
      return {
        code: 'stale-checksum',
        message: `the patch changes ${titleOf(config.data)}, but not the annotation ${annotation} of ${titleOf(workload.data)}, so its pods do not restart`,
        location: locationOf(locate(step.layer.document.body, field, step.scope).at),
        notes: [
          "make the change through the chart's values, or patch the pod template with an annotation such as checksum/patch that changes with it",
        ],
      };
    });
  });
}

function changesContents({ source, before, after }: Step): boolean {
  const differs = (key: string): boolean =>
    before?.get(key) !== after.get(key) &&
    fingerprint(before?.get(key) ?? null) !== fingerprint(after.get(key) ?? null);
  return source.isPatch && CONTENTS.some(differs);
}

function staleAnnotation(workload: Resource, config: Resource, request: RenderRequest): string | undefined {
  const unpatched = workload.steps.find(({ source }) => source.isPatch)?.before ?? workload.data;
  const [before, after] = [checksumsOf(unpatched), checksumsOf(workload.data)];
  // A patch that sets a checksum of its own has seen to the restart.
  if (after.length === 0 || after.some(([name, sum]) => new Map(before).get(name) !== sum)) return undefined;
  const own = hashesOf(request.resources[config.index ?? -1]?.text);
  const exact = after.find(([, sum]) => own.includes(sum));
  if (exact) return exact[0];
  // A checksum may also be of values, or of a part. Then it is taken to cover what the pods read.
  const kind = fieldOf(config.data, 'kind');
  const pod = fieldAt(workload.data, 'spec', 'template', 'spec');
  if (!refersTo(pod, REFERENCES.get(kind) as RegExp, fieldOf(config.data, 'name'))) return undefined;
  const others = request.resources.flatMap(({ text }) => hashesOf(text));
  const otherKind = kind === 'Secret' ? /configmap/i : /secret/i;
  return after.find(([name, sum]) => !otherKind.test(name) && !others.includes(sum))?.[0];
}

function checksumsOf(data: DataMap): [string, Data][] {
  const annotations = fieldAt(data, 'spec', 'template', 'metadata', 'annotations');
  return annotations instanceof Map ? [...annotations].filter(([name]) => /checksum/i.test(name)) : [];
}

/** What `include … | sha256sum` may give for a template of one document, whose edges Helm has since trimmed. */
function hashesOf(text: string | undefined): Data[] {
  if (text === undefined) return [];
  const { createHash } = require('node:crypto') as typeof import('node:crypto');
  return ['', '\n', '---\n'].flatMap((start) =>
    ['', '\n'].map((end) =>
      createHash('sha256')
        .update(start + text.trim() + end, 'latin1')
        .digest('hex'),
    ),
  );
}

function refersTo(data: Data | undefined, reference: RegExp, name: string): boolean {
  if (Array.isArray(data)) return data.some((item) => refersTo(item, reference, name));
  if (!(data instanceof Map)) return false;
  return [...data].some(
    ([key, value]) =>
      (reference.test(key) && (fieldAt(value, 'name') ?? value) === name) || refersTo(value, reference, name),
  );
}
