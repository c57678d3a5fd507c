import { ancestorsOf, baseName, isWithin, remembered, unlessFaulty } from '@nx-manifests/core';
import { parseValues, type ByteString } from '@nx-manifests/helm';
import { availableParallelism } from 'node:os';
import { posix } from 'node:path';
import { writtenDocuments } from '../../resources/written-documents';
import { annotatedStage, originOf, withOrigin } from './build';
import { textOfFields, type Fields } from './fields';
import { KUSTOMIZATION_NAMES } from './generated';
import { buildAtOnce, isRemembered, remember, type Stage } from './run-kustomize';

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
const MAX_BATCH = 100;
/** A smaller batch takes less time than Kustomize's start. */
const MIN_BATCH_PER_CORE = 16;
const MAX_MEMBER_BYTES = 2 ** 16;
/** A batch that fails is split and tried again. */
const MAX_ROUNDS = 3;

const verdicts = new WeakMap<Buffer, boolean>();

/** Builds those that can share a run, and remembers each result as its own. The others are built when they are needed. */
export function buildTogether(requests: readonly BuildRequest[]): void {
  const stages = requests
    .filter(isSelfContained)
    .flatMap(({ stage, file, fields }) => annotatedStage(stage, file, fields) ?? [])
    .filter((stage) => !isRemembered(stage));
  // Each core gets as many batches as the others.
  const cores = Math.max(Math.min(availableParallelism(), Math.floor(stages.length / MIN_BATCH_PER_CORE)), 1);
  let batches = split(stages, cores * Math.ceil(stages.length / cores / MAX_BATCH));
  for (let round = 0; round < MAX_ROUNDS && batches.length > 0; round++) {
    batches = buildBatches(batches).flatMap((failed) => split(failed, 4));
  }
}

/** Leaves out a batch of one, which would save nothing. */
function split(stages: readonly Stage[], count: number): Stage[][] {
  const bound = (index: number): number => Math.floor((stages.length * index) / count);
  return Array.from({ length: count }, (_, index) => stages.slice(bound(index), bound(index + 1))).filter(
    ({ length }) => length > 1,
  );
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

/** Gives the batches that failed: a member is broken, two hold the same resource, or a resource has lost its origin. */
function buildBatches(batches: readonly Stage[][]): Stage[][] {
  const files = new Map<string, Buffer | string>();
  const foldersOfBatches = batches.map((members, batch) => {
    const folders = members.map((member, index) => {
      // Folders are slow to make and to remove, so those above all of a member's files are left out.
      const paths = [...member.files.keys()];
      const top =
        [member.directory, ...ancestorsOf(member.directory)].find((folder) =>
          paths.every((path) => isWithin(path, folder)),
        ) ?? '.';
      const moved = (path: string): string =>
        posix.join(String(index), posix.relative(`/${top}`, `/${path}`));
      for (const [path, content] of member.files) files.set(`${batch}/${moved(path)}`, content);
      return moved(member.directory);
    });
    const resources = folders.map((folder) => `./${folder}`);
    files.set(
      `${batch}/kustomization.yaml`,
      textOfFields({ resources, buildMetadata: ['originAnnotations'] }),
    );
    return folders;
  });
  const outputs = buildAtOnce(
    { files, directory: '.', liftsLoadRestriction: true },
    batches.map((_, batch) => String(batch)),
  );
  return batches.filter((members, batch) => {
    const output = outputs[batch];
    const shares =
      typeof output === 'string' &&
      sharesOf(output, foldersOfBatches[batch]!, (path) => files.has(`${batch}/${path}`));
    if (shares) members.forEach((member, index) => remember(member, shares[index]!));
    return !shares;
  });
}

/** What each of a batch's folders would print alone. */
function sharesOf(
  output: ByteString,
  folders: readonly string[],
  isFile: (path: string) => boolean,
): ByteString[] | undefined {
  const shares = folders.map((): ByteString[] => []);
  for (const { text } of writtenDocuments(output)) {
    const origin = originOf(text) ?? '';
    const index = Number.parseInt(origin);
    if (!isFile(origin) || !shares[index]) return undefined;
    shares[index].push(withOrigin(text, posix.relative(`/${folders[index]}`, `/${origin}`)));
  }
  return shares.map((documents) => documents.join('---\n'));
}
