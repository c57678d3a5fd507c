// Keeps the values of variables and secrets out of all that is shown or stored about a release.
import { leadsOutside, once } from '@nx-manifests/core';
import {
  escapeGlob,
  maskDiagnostic,
  MIN_SECRET_LENGTH,
  secretMasker,
  secretsInFiles,
} from '@nx-manifests/workspace';
import type { Draft } from '../declared/draft';
import { withSecrets } from '../declared/inherited-secrets';
import type { Inputs } from './context/inputs';

type Variable = readonly [name: string, value: string];

/** Adds what a draft was read from to it. `environment` is Helmfile's name for its environment. */
export function withInputs(draft: Draft, inputs: Inputs, environment: string): Draft {
  const { workspace, files, secretFiles } = inputs;
  const openText = once(() => {
    const open = [...files].filter((file) => !secretFiles.has(file) && !workspace.holdsSecrets(file, []));
    return [environment, ...open, ...open.map((file) => workspace.files.read(file)!.toString())].join('\n');
  });
  /** A word such as `prod` is no secret as a name if the open files hold it too. */
  const isHidden = (text: string): boolean => text.length >= MIN_SECRET_LENGTH && !openText().includes(text);
  const outside = [...files].find(leadsOutside);
  const traced = withoutVariables(
    { ...draft, whyUncached: outside && `it reads ${outside}, outside the workspace` },
    inputs,
    isHidden,
    environment,
  );
  const [secretFile = inputs.fileWithSecrets] = secretFiles;
  if (!secretFile) return traced;
  const plainFiles = [...secretFiles].filter((file) => !file.endsWith('.gotmpl'));
  const texts = [...secretsInFiles(workspace, plainFiles), ...inputs.secretTexts];
  const why = `its values may come from ${secretFile}`;
  const concealed = withSecrets(traced, {
    texts,
    why,
    mask: secretMasker(workspace, [], texts),
    maskName: secretMasker(workspace, [], texts.filter(isHidden)),
  });
  const isOwn =
    !!inputs.fileWithSecrets || [...secretFiles].some((file) => !inputs.outer?.secretFiles.has(file));
  return isOwn
    ? { ...concealed, whyUncached: why, maskedTexts: [...texts, ...(traced.maskedTexts ?? [])] }
    : concealed;
}

function withoutVariables(
  draft: Draft,
  inputs: Inputs,
  isHidden: (text: string) => boolean,
  environment: string,
): Draft {
  const set = [...inputs.variables]
    .filter(
      (entry): entry is [string, string] => !['', 'true', 'false', environment].includes(entry[1] ?? ''),
    )
    .sort(([, a], [, b]) => b.length - a.length);
  const hidden = set.filter(([, value]) => isHidden(value));
  const mask = secretMasker(
    inputs.workspace,
    [],
    hidden.map(([, value]) => value),
  );
  // The variable's name takes the place of its value, since these become the names of folders and Nx projects.
  const named = (text: string): string =>
    hidden.reduce((rest, [name, value]) => rest.replaceAll(value, name), text);
  const maskedTexts = reaching(draft, inputs, set).map(([, value]) => value);
  return {
    ...draft,
    name: named(draft.name),
    globs: [...inputs.globs].map((glob) => hidden.reduce(widened, glob)),
    variables: [...inputs.variables.keys()],
    maskedTexts: maskedTexts.length > 0 ? maskedTexts : undefined,
    skipReason:
      draft.skipReason &&
      hidden.reduce(
        (rest, [name, value]) => rest.replaceAll(value.toLowerCase(), name),
        named(draft.skipReason),
      ),
    fault: draft.fault && maskDiagnostic(draft.fault, mask),
  };
}

/** The variables that the release itself read, or that show in it. Another would change its cache key for nothing. */
function reaching(
  { sources, postRenderers }: Draft,
  inputs: Inputs,
  variables: readonly Variable[],
): Variable[] {
  const text = once(() =>
    JSON.stringify([sources, postRenderers], (key, value: unknown) => (key === 'origin' ? undefined : value)),
  );
  const letters = once(() => lettersOf(text()));
  const shows = (value: string): boolean =>
    [value, Buffer.from(value).toString('base64')]
      .flatMap((spelling) => spelling.split('\n'))
      .map((line) => lettersOf(JSON.stringify(line)))
      .some((line) => line.length >= MIN_SECRET_LENGTH && letters().includes(line));
  return variables.filter(([name, value]) => !inputs.outer?.variables.has(name) || shows(value));
}

/** What is left of a text however it is quoted or escaped. */
function lettersOf(text: string): string {
  return text.replace(/[\\'"]/g, '').toLowerCase();
}

function widened(glob: string, [, value]: Variable): string {
  if (!glob.includes(escapeGlob(value))) return glob;
  return value.includes('/') ? '**/*' : glob.replaceAll(escapeGlob(value), '*');
}
