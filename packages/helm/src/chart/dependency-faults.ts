import { HelmError, type Diagnostic, type SourceLocation } from '../error';
import { parseConstraint, satisfies } from '../semver';
import type { ChartDependency, ChartMetadata } from './metadata';

/** One step of the chain from an app to a library: `chart` declares `dependency`. */
export interface Need {
  readonly chartPath: string;
  readonly chartName: string;
  readonly dependency: ChartDependency;
  location(): SourceLocation;
}

/** The steps from the app to the dependency in question, which is the last. */
export type Chain = readonly [...Need[], Need];

function lastOf(chain: Chain): Need {
  return chain[chain.length - 1] as Need;
}

function diagnosticOf(chain: Chain, code: string, message: string, ...notes: string[]): Diagnostic {
  const names = [...chain.map((need) => need.chartName), lastOf(chain).dependency.name];
  return {
    code,
    message,
    location: lastOf(chain).location(),
    trail: chain
      .slice(0, -1)
      .map((need) => ({ relation: 'needed by', location: need.location() }))
      .reverse(),
    notes: [`chain: ${names.join(' -> ')}`, ...notes],
  };
}

export function cycleError(chain: Chain): HelmError {
  const message = `dependency '${lastOf(chain).dependency.name}' leads back to itself`;
  return new HelmError(diagnosticOf(chain, 'dependency-cycle', message));
}

/** `target` is the folder that a `file://` repository names. */
export function missingError(chain: Chain, target: string | undefined): HelmError {
  const { name, repository } = lastOf(chain).dependency;
  const place = target === undefined ? 'it is not in charts/' : `there is no such chart in ${target}`;
  const advice = repository && target === undefined ? ['run `nx-manifests deps` to download it'] : [];
  return new HelmError(
    diagnosticOf(chain, 'missing-dependency', `dependency '${name}' is missing: ${place}`, ...advice),
  );
}

export function accepts(dependency: ChartDependency, found: ChartMetadata): boolean {
  return (
    found.name === dependency.name && (!dependency.version || satisfies(found.version, dependency.version))
  );
}

/** For a chart at `path` that the dependency does not accept. */
export function mismatch(chain: Chain, found: ChartMetadata, path: string, ...notes: string[]): Diagnostic {
  const { name, version = '' } = lastOf(chain).dependency;
  if (found.name !== name) {
    const message = `dependency '${name}' points to ${path}, but that chart is called '${found.name}'`;
    return diagnosticOf(chain, 'dependency-name', message, ...notes);
  }
  const message = parseConstraint(version)
    ? `dependency '${name}' needs version ${version}, but ${path} is ${found.version}`
    : `dependency '${name}' has '${version}' as its version, which is not a range such as ^1.2.0`;
  return diagnosticOf(chain, 'dependency-version', message, ...notes);
}
