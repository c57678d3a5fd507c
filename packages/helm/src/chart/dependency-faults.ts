import type { Code, Diagnostic, SourceLocation } from '@nx-manifests/core';
import { HelmError } from '../error';
import { parseConstraint } from '../semver';
import type { Chart } from './chart';
import { accepts, isRemote, linkTarget } from './dependency';
import type { ChartDependency } from './metadata';

/** One step of the chain from an app to a library: a chart declares a dependency. */
export interface Need {
  readonly chartPath: string;
  readonly chartName: string;
  readonly dependency: ChartDependency;
  readonly location: () => SourceLocation;
  /** The step that led to the chart. */
  readonly neededBy?: Need;
}

/** From `need` back to the app. */
function chainOf(need: Need): Need[] {
  return [need, ...(need.neededBy ? chainOf(need.neededBy) : [])];
}

function diagnosticOf(need: Need, code: Code, message: string, ...notes: string[]): Diagnostic {
  const chain = chainOf(need);
  const names = [need.dependency.name, ...chain.map(({ chartName }) => chartName)].reverse();
  return {
    code,
    message: `dependency '${need.dependency.name}' ${message}`,
    location: need.location(),
    trail: chain.slice(1).map((step) => ({ relation: 'needed by', location: step.location() })),
    notes: [`chain: ${names.join(' -> ')}`, ...notes],
  };
}

export function checkNoCycle(need: Need, target: string): void {
  if (chainOf(need).some(({ chartPath }) => chartPath === target)) {
    throw new HelmError(diagnosticOf(need, 'dependency-cycle', 'leads back to itself'));
  }
}

/** A stand-in of another version is left to `checkPresence`, which warns. */
export function checkLink(need: Need, linked: Chart): void {
  const dependency = isRemote(need.dependency) ? { ...need.dependency, version: undefined } : need.dependency;
  if (!accepts(dependency, linked.metadata)) throw new HelmError(mismatch(need, linked));
}

/** A missing dependency is an error. Helm renders one of another version, so that is only a warning. */
export function checkPresence(need: Need, subcharts: readonly Chart[]): Diagnostic[] {
  const { dependency } = need;
  const standIn = subcharts.find(({ standsInFor }) => standsInFor?.includes(dependency));
  if (standIn && !accepts(dependency, standIn.metadata)) {
    const advice = `add ${dependency.name}-<version>/ or ${dependency.name}-<version>.tgz to the mirror`;
    return [mismatch({ ...need, neededBy: undefined }, standIn, advice)];
  }
  if (subcharts.some(({ metadata }) => accepts(dependency, metadata))) return [];
  const found = subcharts.find(({ metadata }) => metadata.name === dependency.name);
  const target = linkTarget(need.chartPath, dependency);
  const advice =
    dependency.repository && target === undefined ? ['run `nx-manifests deps` to download it'] : [];
  // The warning is kept with the chart, so it must not name the app that happened to load it first.
  if (found) return [mismatch({ ...need, neededBy: undefined }, found, ...advice)];
  const place = target === undefined ? 'it is not in charts/' : `there is no such chart in ${target}`;
  throw new HelmError(diagnosticOf(need, 'missing-dependency', `is missing: ${place}`, ...advice));
}

function mismatch(need: Need, { path, metadata }: Chart, ...notes: string[]): Diagnostic {
  const { name, version = '' } = need.dependency;
  if (metadata.name !== name) {
    return diagnosticOf(
      need,
      'dependency-name',
      `points to ${path}, but that chart is called '${metadata.name}'`,
    );
  }
  const message = parseConstraint(version)
    ? `needs version ${version}, but ${path} is ${metadata.version}`
    : `has '${version}' as its version, which is not a range such as ^1.2.0`;
  return diagnosticOf(need, 'dependency-version', message, ...notes);
}
