import { baseName, childPath, remembered, unlessFaulty } from '@nx-manifests/core';
import { parseValues, type ByteString } from '@nx-manifests/helm';
import { posix } from 'node:path';
import { writtenDocuments } from '../../resources/written-documents';
import { annotatedStage, originOf, withOrigin } from './build';
import { textOfFields, type Fields } from './fields';
import { KUSTOMIZATION_NAMES } from './generated';
import { buildOnDisk, isRemembered, remember, type Stage } from './run-kustomize';

// Starting Kustomize takes far longer than a small build, so many builds can share one run, as the bases of one
// kustomization. Kustomize does a few things across all bases at the end, such as following renamed resources. A build
// joins a batch only if none of that can touch it.

export interface BuildRequest {
  readonly stage: Stage;
  /** The kustomization's file, and the fields to write into it. */
  readonly file: string;
  readonly fields: Fields;
}

/** Fields that rename nothing, and configure nothing beyond their own kustomization. */
const SELF_CONTAINED = new Set(
  `apiVersion kind metadata resources bases components namespace labels commonLabels commonAnnotations images replicas
  patches patchesStrategicMerge patchesJson6902`.split(/\s+/),
);

/** A patch that could rename, a reference that follows a resource to its namespace, or Kustomize's own annotations. */
const REACHES_OUT =
  /\/metadata(?!\/(labels|annotations))|allow(Name|Kind)Change|subjects|clientConfig|APIService|config\.kubernetes\.io|kustomize\.config\.k8s\.io\/[a-u]|\0/i;

/** Kustomize's time grows with the square of the resources in one run. */
const BATCH_SIZE = 70;
const MAX_MEMBER_BYTES = 2 ** 16;
/** One bad member takes this many failed runs to single out. After that, batches cost more than they save. */
const MAX_FAILURES = 8;

const verdicts = new WeakMap<Buffer, boolean>();

/** Builds those that can share a run, and remembers each result as its own. The others are built when they are needed. */
export function buildTogether(requests: readonly BuildRequest[]): void {
  const stages = requests
    .filter(isSelfContained)
    .flatMap(({ stage, file, fields }) => annotatedStage(stage, file, fields) ?? [])
    .filter((stage) => !isRemembered(stage));
  let failures = 0;
  function build(members: readonly Stage[]): void {
    if (members.length < 2 || failures >= MAX_FAILURES) return;
    const outputs = outputsOf(members);
    if (outputs) return members.forEach((stage, index) => remember(stage, outputs[index]!));
    failures++;
    const half = members.length >> 1;
    build(members.slice(0, half));
    build(members.slice(half));
  }
  const size = Math.ceil(stages.length / Math.ceil(stages.length / BATCH_SIZE));
  for (let start = 0; start < stages.length; start += size) build(stages.slice(start, start + size));
}

function isSelfContained({ stage, file, fields }: BuildRequest): boolean {
  const areHarmless = (keys: Iterable<string>): boolean => [...keys].every((key) => SELF_CONTAINED.has(key));
  const isHarmless = (path: string, content: Buffer): boolean =>
    !REACHES_OUT.test(content.toString('latin1')) &&
    (!KUSTOMIZATION_NAMES.includes(baseName(path)) ||
      !!unlessFaulty(() => areHarmless(parseValues(content, path).keys())));
  const others = [...stage.files].filter(([path]) => path !== file);
  return (
    !!stage.liftsLoadRestriction &&
    !stage.links?.size &&
    areHarmless(Object.keys(fields)) &&
    !REACHES_OUT.test(textOfFields(fields)) &&
    others.reduce((sum, [, { length }]) => sum + length, 0) <= MAX_MEMBER_BYTES &&
    others.every(
      ([path, content]) =>
        typeof content !== 'string' && remembered(verdicts, content, () => isHarmless(path, content)),
    )
  );
}

/** What each would print alone. Undefined if one is broken, two hold the same resource, or a resource has lost its origin. */
function outputsOf(members: readonly Stage[]): ByteString[] | undefined {
  const folders = members.map(({ directory }, index) => posix.join(String(index), directory));
  const files = new Map(
    members.flatMap((member, index) =>
      [...member.files].map(([path, content]) => [childPath(String(index), path), content] as const),
    ),
  );
  files.set(
    'kustomization.yaml',
    textOfFields({ resources: folders.map((folder) => `./${folder}`), buildMetadata: ['originAnnotations'] }),
  );
  const build = unlessFaulty(() => buildOnDisk({ files, directory: '.', liftsLoadRestriction: true }));
  if (!build || !('output' in build)) return undefined;
  const outputs = members.map((): ByteString[] => []);
  for (const { text } of writtenDocuments(build.output)) {
    const origin = originOf(text) ?? '';
    const index = Number.parseInt(origin);
    if (!files.has(origin) || !outputs[index]) return undefined;
    outputs[index].push(withOrigin(text, posix.relative(`/${folders[index]}`, `/${origin}`)));
  }
  return outputs.map((documents) => documents.join('---\n'));
}
