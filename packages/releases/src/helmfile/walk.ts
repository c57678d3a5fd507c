import { formatLocation, type Diagnostic, type SourceLocation } from '@nx-manifests/core';
import { stringifyPrettyYaml } from '@nx-manifests/helm';
import { NOTHING } from '../declared/draft';
import { withInputs } from './conceal';
import { Inputs } from './context/inputs';
import { outcomeOf, readRelease, type ReadRelease } from './release/draft';
import { allowOnly } from './release/fields';
import { loadOverrides } from './state/environment';
import { loadState, type State, type StateRequest } from './state/load-state';
import { inheritedFields, inheritsSelectors, listedHelmfiles, withInherited } from './state/nested';
import { noteRepositories } from './state/repositories';
import type { Node } from './yaml/node';

const MAX_DEPTH = 20;

/** A helmfile to read, with what its parent hands down. */
export interface Visit extends StateRequest {
  readonly inheritedFields?: Node;
  readonly selectors?: readonly Node[];
  /** The helmfiles that led here, each with the values that it was given. */
  readonly chain?: readonly { readonly file: string; readonly values: string }[];
}

/** The releases of a helmfile and of those that it lists. Nothing if it does not have the environment. */
export function readReleases(visit: Visit): ReadRelease[] | undefined {
  const { inputs, file, environmentName, selectors = [] } = visit;
  const found: ReadRelease[] = [];
  try {
    const own = loadState(visit);
    if (!own) return undefined;
    const state = visit.inheritedFields ? withInherited(own, visit.inheritedFields) : own;
    noteRepositories(inputs, state);
    for (const entry of state.fields.get('helmfiles').items()) found.push(...readNested(visit, state, entry));
    for (const release of state.fields.get('releases').items()) {
      const releaseInputs = new Inputs(inputs.root, inputs);
      const read = readRelease({ inputs: releaseInputs, state, release }, selectors);
      if (read) found.push({ ...read, draft: withInputs(read.draft, releaseInputs, environmentName) });
    }
  } catch (error) {
    return [...found, standIn(visit, file, { file, line: 1 }, outcomeOf(error))];
  }
  const fault = unreported(inputs, found);
  return fault ? [...found, standIn(visit, file, { file, line: 1 }, { fault })] : found;
}

function readNested(parent: Visit, state: State, written: Node): ReadRelease[] {
  const { environmentName, chain = [{ file: parent.file, values: '' }] } = parent;
  const inputs = new Inputs(parent.inputs.root, parent.inputs);
  const entry = written.isMap ? written : written.with(new Map([['path', written]]));
  try {
    allowOnly(entry, ['path', 'selectors', 'selectorsInherited', 'values', 'inherits']);
    const list = entry.get('values');
    const overrides = list.isBlank
      ? undefined
      : loadOverrides(inputs, state.directory, list, environmentName);
    const values = overrides ? stringifyPrettyYaml(overrides.values) : '';
    const found = listedHelmfiles(inputs, state, entry).flatMap((file) => {
      const longer = [...chain, { file, values }];
      if (chain.length > MAX_DEPTH || chain.some((link) => link.file === file && link.values === values)) {
        const message = `helmfiles list each other in a cycle: ${longer.map((link) => link.file).join(' -> ')}`;
        const fault: Diagnostic = { code: 'invalid-declaration', message, location: entry.location };
        return standIn({ inputs, environmentName }, nameOfEntry(state, entry), entry.location, { fault });
      }
      const visit: Visit = {
        inputs: new Inputs(inputs.root, inputs),
        file,
        environmentName,
        overrides,
        inherited: entry.get('inherits').texts().includes('environments') ? state.environment : undefined,
        inheritedFields: inheritedFields(state, entry),
        selectors: inheritsSelectors(inputs, entry) ? parent.selectors : entry.get('selectors').items(),
        chain: longer,
      };
      return readReleases(visit) ?? [];
    });
    const fault = unreported(inputs, found);
    return fault
      ? [...found, standIn({ inputs, environmentName }, nameOfEntry(state, entry), entry.location, { fault })]
      : found;
  } catch (error) {
    return [
      standIn({ inputs, environmentName }, nameOfEntry(state, entry), entry.location, outcomeOf(error)),
    ];
  }
}

/** A missing variable that reached no release still stops Helmfile, so it is still an error. */
function unreported({ missing }: Inputs, found: readonly ReadRelease[]): Diagnostic | undefined {
  const placeOf = (fault?: Diagnostic): string | undefined =>
    fault?.location && formatLocation(fault.location);
  const isReported = (fault: Diagnostic): boolean =>
    found.some(({ draft }) => placeOf(draft.fault) === placeOf(fault));
  return missing.some(isReported) ? undefined : missing[0];
}

function nameOfEntry({ file }: State, entry: Node): string {
  return `${withoutExtension(file)}-${entry.label.replace(/\W+/g, '-').replace(/-$/, '')}`;
}

/** Takes the place of the releases that could not be read, so that they do not go missing unseen. */
export function standIn(
  { inputs, environmentName }: Pick<Visit, 'inputs' | 'environmentName'>,
  path: string,
  declaredAt: SourceLocation,
  outcome: ReturnType<typeof outcomeOf>,
): ReadRelease {
  const draft = { ...NOTHING, ...outcome, name: withoutExtension(path), namespace: 'default', declaredAt };
  return { draft: withInputs(draft, inputs, environmentName) };
}

function withoutExtension(file: string): string {
  return file.replace(/(\.ya?ml)?(\.gotmpl)?$/, '');
}
