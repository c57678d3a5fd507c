import { unlessFaulty, type Data } from '@nx-manifests/core';
import { parseValues } from '@nx-manifests/helm';
import type { Plan } from '@nx-manifests/render';
import {
  isChartSource,
  maskDiagnostic,
  MIN_SECRET_LENGTH,
  secretMasker,
  secretsInFiles,
  type ReleaseSource,
  type TextMask,
  toDataMap,
  type ValuesEntry,
  type Workspace,
} from '@nx-manifests/workspace';
import { NOTHING, type Draft } from './draft';

/** The secret values that a release's resources may hold, and so pass on to the releases that they declare. */
export interface Secrets {
  readonly texts: readonly string[];
  /** Where they come from, as `whyUncached` says it. */
  readonly why: string;
  readonly mask: TextMask;
  /** Leaves a text such as `postgres` alone if the release's open files hold it too: it is no secret as a name. */
  readonly maskName: TextMask;
}

export function secretsOf(workspace: Workspace, plan: Plan): Secrets | undefined {
  const { release } = plan;
  // A file of resources, such as `external-secrets.yaml`, gives no values to the resources beside it.
  const secretFiles = plan.parts.flatMap((part) =>
    part.secretFiles.filter((file) => isChartSource(part.source) || !holdsResources(workspace, file)),
  );
  const texts = [...new Set([...secretsInFiles(workspace, secretFiles), ...(release.maskedTexts ?? [])])];
  if (texts.length + secretFiles.length === 0) return undefined;
  const open = openText(workspace, plan);
  const hidden = texts.filter((text) => text.length >= MIN_SECRET_LENGTH && !open.includes(text));
  return {
    texts,
    why: secretFiles[0]
      ? `its values may come from ${secretFiles[0]}`
      : (release.whyUncached ?? 'its values may be secret'),
    mask: secretMasker(workspace, [], texts),
    maskName: secretMasker(workspace, [], hidden),
  };
}

/** For a declaration that is itself written in a secrets file. `sealed-secrets.yaml` is only named after its app. */
export function withOwnSecrets(draft: Draft, { secretFiles }: Plan): Draft {
  const { file } = draft.declaredAt;
  if (!secretFiles.includes(file) || /secret|credential/i.test(draft.name)) return draft;
  const texts = draft.sources.flatMap((source) =>
    isChartSource(source) ? source.values.flatMap(textsOfEntry) : [],
  );
  if (!draft.sources.some(hasInlineValues)) return draft;
  return {
    ...draft,
    maskedTexts: [...texts, ...(draft.maskedTexts ?? [])],
    whyUncached: draft.whyUncached ?? `it is declared in ${file}`,
  };
}

function textsOfEntry(entry: ValuesEntry): string[] {
  if (entry.kind === 'set') return [entry.text.replace(/^[^=]*=/, '').replaceAll('\\,', ',')];
  if (entry.kind !== 'inline') return [];
  const textsIn = (data: Data): string[] =>
    data instanceof Map || Array.isArray(data)
      ? [...data.values()].flatMap(textsIn)
      : typeof data === 'string'
        ? [data]
        : [];
  const values = unlessFaulty(() => parseValues(Buffer.from(entry.text), entry.origin.location.file));
  return values ? textsIn(toDataMap(values)) : [entry.text];
}

function holdsResources({ files }: Workspace, file: string): boolean {
  const text = unlessFaulty(() => files.read(file))?.toString() ?? '';
  return /\bapiVersion"?:/.test(text) && /\bkind"?:/.test(text);
}

/** A template can change a secret past recognition, so any value written into the declaration counts as one. */
export function withSecrets(draft: Draft, { texts, why, mask, maskName }: Secrets): Draft {
  const holdsSecret = (text: string): boolean => maskName(text) !== text;
  const masked: Draft = {
    ...draft,
    name: maskName(draft.name),
    namespace: maskName(draft.namespace),
    resource: draft.resource && {
      ...draft.resource,
      name: maskName(draft.resource.name),
      namespace: maskName(draft.resource.namespace),
    },
    globs: draft.globs?.filter((glob) => !holdsSecret(glob)),
    // An address in a reason is in lower case.
    skipReason: draft.skipReason && withoutLowerCase(maskName(draft.skipReason), texts, maskName),
    fault: draft.fault && maskDiagnostic(draft.fault, mask),
    warnings: draft.warnings?.map((warning) => maskDiagnostic(warning, mask)),
  };
  if (draft.fault || draft.skipReason !== undefined) return masked;
  if (
    [draft.name, draft.namespace, ...draft.sources.flatMap(namesIn), ...(draft.globs ?? [])].some(holdsSecret)
  ) {
    const message = 'its name, its namespace or one of its paths holds a secret value';
    const notes = [
      'these become the names of folders and tasks; move the value to a values file that is not secret',
    ];
    return {
      ...masked,
      ...NOTHING,
      fault: { code: 'invalid-declaration', message, location: draft.declaredAt, notes },
    };
  }
  if (!draft.sources.some(hasInlineValues) && !draft.postRenderers) return masked;
  return {
    ...masked,
    maskedTexts: [...texts, ...(draft.maskedTexts ?? [])],
    whyUncached: draft.whyUncached ?? why,
  };
}

function withoutLowerCase(reason: string, texts: readonly string[], mask: TextMask): string {
  return texts
    .filter((text) => mask(text) !== text)
    .reduce((rest, text) => rest.replaceAll(text.toLowerCase(), mask(text)), reason);
}

function hasInlineValues(source: ReleaseSource): boolean {
  if (isChartSource(source)) return source.values.some((entry) => 'text' in entry);
  return source.engine === 'kustomize' && source.edits !== undefined;
}

function namesIn(source: ReleaseSource): string[] {
  if (!isChartSource(source)) return [JSON.stringify({ ...source, edits: undefined })];
  const paths = source.values.flatMap((entry) => ('path' in entry ? entry.path : []));
  return [
    ...paths,
    source.releaseName,
    source.namespace,
    source.chart ?? '',
    ...Object.values(source.remote ?? {}),
  ];
}

/** The names of the workspace's projects, and the text of the release's templates and open values files. */
function openText(workspace: Workspace, { parts, secretFiles }: Plan): string {
  const texts = parts.flatMap(({ source, valuesFiles, files = [] }) => {
    const folder = isChartSource(source) ? source.chart : undefined;
    const chart = folder === undefined ? undefined : unlessFaulty(() => workspace.charts.load(folder));
    const open = [...valuesFiles, ...files, `${folder}/values.yaml`].filter(
      (file) => !secretFiles.includes(file),
    );
    return [
      ...(chart?.templates ?? []).map((template) => template.bytes()),
      ...open.map((file) => unlessFaulty(() => workspace.files.read(file))?.toString() ?? ''),
    ];
  });
  return [...texts, ...workspace.projects.map(({ directory }) => directory)].join('\n');
}
