import { childPath, DiagnosticError, type Diagnostic } from '@nx-manifests/core';
import { environmentNameFault } from '@nx-manifests/workspace';
import type { Root } from '../declared/root';
import { Inputs } from './context/inputs';
import type { ReadRelease } from './release/draft';
import { helmfilesAt } from './state/nested';
import { readReleases, standIn } from './walk';
import type { Node } from './yaml/node';

const USUAL_NAMES = ['helmfile.yaml', 'helmfile.yaml.gotmpl', 'helmfile.d'];

interface Placed extends ReadRelease {
  /** Not set where Helmfile's environment is not ours. */
  readonly environment?: string;
}

/** Declares the releases of a helmfile, or of a folder of them, in each environment. */
export function readHelmfile(root: Root): void {
  const inputs = new Inputs(root);
  const [usual, other] = inputs.isFile(root.path)
    ? []
    : USUAL_NAMES.map((name) => childPath(root.path, name)).filter(
        (path) => helmfilesAt(inputs, path).length > 0,
      );
  const files = helmfilesAt(inputs, usual ?? root.path);
  const { location } = root.settings;
  if (other) {
    const message = `both ${usual} and ${other} are there, and Helmfile would not choose: name one of them`;
    throw new DiagnosticError({ code: 'invalid-declaration', message, location });
  }
  if (files.length === 0)
    throw new DiagnosticError({
      code: 'missing-root',
      message: `there is no helmfile in ${root.path}`,
      location,
    });

  const byFile = files.map((file) => readInEachEnvironment(inputs, file));
  if (byFile.every((found) => !found)) {
    const message = `${root.path} has none of the environments that the settings declare`;
    throw new DiagnosticError({ code: 'invalid-declaration', message, location });
  }
  const placed = byFile.flatMap((found) => found ?? []);
  for (const { draft, environment } of placed) root.declare({ ...draft, environment });
  const hook = placed.find((each) => each.hook)?.hook;
  if (hook) root.warnings.push(hookWarning(hook));
}

/**
 * A helmfile that lists environments has those, and `default` only if it lists that too: most such files do not work
 * without an environment. Any other is read once.
 */
function readInEachEnvironment(outer: Inputs, file: string): Placed[] | undefined {
  const { root } = outer;
  const listed = new Map<string, Node>();
  const read = (environmentName: string): ReadRelease[] | undefined =>
    readReleases({
      inputs: new Inputs(root, outer),
      file,
      environmentName,
      onEnvironment: (name, spec) => listed.set(name, spec),
    });
  const asDefault = read('default')!;
  if (root.environment !== undefined) return asDefault;
  const listsOthers = [...listed.keys()].some((name) => name !== 'default');
  // A template may list only the environment that it is asked for, so each declared one is tried.
  const names = [...(root.workspace.settings.environments ?? listed).keys()];
  const byEnvironment = names.map((environment): Placed[] | undefined => {
    const problem = environmentNameFault(environment);
    if (problem) {
      const { location } = listed.get(environment)!;
      const fault: Diagnostic = { code: 'invalid-declaration', message: problem, location };
      return [standIn({ inputs: outer, environmentName: environment }, file, location, { fault })];
    }
    const found = environment === 'default' ? asDefault : read(environment);
    return found?.map((each) => ({ ...each, environment }));
  });
  if (!listsOthers && names.every((name, index) => name === 'default' || !byEnvironment[index]))
    return asDefault;
  return byEnvironment.some(Boolean) ? byEnvironment.flatMap((found) => found ?? []) : undefined;
}

function hookWarning({ location }: Node): Diagnostic {
  return {
    code: 'hook-not-run',
    message: "Helmfile's hooks are not run, so what they make or apply is not in the output",
    location,
  };
}
