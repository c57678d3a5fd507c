import { DiagnosticError } from '@nx-manifests/core';
import { accepts, isRemote, linkTarget, parseConstraint } from '@nx-manifests/helm';
import { readFolderDefinition, type Subchart } from './charts-folder';
import { hasDigest } from '../digest';
import { fault } from '../fault';
import type { Need } from './needs';
import type { Remote } from './remote';
import { isWanted, newestFirst } from '../sources/source';

/** The chart whose dependencies are being resolved. */
export interface Parent {
  readonly directory: string;
  readonly subcharts: readonly Subchart[];
  readonly remote: Remote;
  readonly update: boolean;
}

export interface Resolution {
  /** The version to write to the lock. */
  readonly version: string;
  /** The chart that `charts/` must hold for this dependency, if any. */
  readonly subchart?: Subchart;
}

/** The name becomes part of a file's name and of a URL. */
function isSafeName(name: string): boolean {
  return /^[\p{L}\d][\p{L}\d_.+-]*$/u.test(name);
}

/** Uses the network only for an update, or if no chart in `charts/` fits. */
export async function resolveDownload(
  { dependency: { name }, repository, range }: Need,
  parent: Parent,
): Promise<Resolution> {
  if (!isSafeName(name))
    throw fault('invalid-chart', "its name may hold only letters, digits, '-', '_', '+' and '.'");
  if (!parseConstraint(range)) throw fault('dependency-version', `'${range}' is not a range such as ^1.2.0`);
  const present = findPresent(parent.subcharts, name, range);
  if (present && !parent.update) return { version: present.metadata.version, subchart: present };

  const source = parent.remote.source(repository);
  const release = await source.find(name, range);
  const { version, digest } = release;
  const current = findPresent(parent.subcharts, name, version);
  if (current && (!current.archive || (digest && hasDigest(current.archive, digest))))
    return { version, subchart: current };

  const { archive, metadata } = await parent.remote.download(source, name, release);
  if (current?.archive?.equals(archive)) return { version, subchart: current };
  return {
    version,
    subchart: { path: `${parent.directory}/charts/${name}-${metadata.version}.tgz`, archive, metadata },
  };
}

/**
 * Resolves a dependency that is read from its own folder. Its version is needed only for the lock, which Helm
 * checks.
 */
export async function resolveInPlace(need: Need, parent: Parent): Promise<Resolution> {
  const { dependency, range } = need;
  if (!parent.update || !dependency.repository) return { version: range };
  if (isRemote(dependency)) return { version: (await publishedVersion(need, parent.remote)) ?? range };
  const target = linkTarget(parent.directory, dependency) ?? '';
  const { metadata } = readFolderDefinition(target);
  if (accepts(dependency, metadata)) return { version: metadata.version };
  throw fault(
    'dependency-version',
    `needs version ${range}, but ${target} holds ${metadata.name} ${metadata.version}`,
  );
}

/**
 * A workspace chart can replace a remote dependency. The repository may then have no such version, because
 * the chart was never published.
 */
async function publishedVersion(
  { dependency, repository, range }: Need,
  remote: Remote,
): Promise<string | undefined> {
  try {
    return (await remote.source(repository).find(dependency.name, range)).version;
  } catch (error) {
    if (error instanceof DiagnosticError) return undefined;
    throw error;
  }
}

function findPresent(subcharts: readonly Subchart[], name: string, range: string): Subchart | undefined {
  const fitting = subcharts.filter(
    ({ metadata }) => metadata.name === name && isWanted(metadata.version, range),
  );
  const [newest] = newestFirst(fitting.map(({ metadata }) => metadata.version));
  const candidates = fitting.filter(({ metadata }) => metadata.version === newest);
  return candidates.find(({ archive }) => !archive) ?? candidates[0];
}
