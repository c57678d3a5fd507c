import { childPath } from '@nx-manifests/core';
import type { ChartPlace, RemoteChart } from './release/source';
import { mirroredFolder } from './settings/mirrors';
import type { Workspace } from './workspace';

/** A remote chart, with its copy on disk if it has one: in a mirror's folder. */
export function placeOfRemote({ files, settings }: Workspace, remote: RemoteChart): ChartPlace {
  const folder = mirroredFolder(settings.mirrors, remote.repository);
  const chart = folder && childPath(folder, remote.name);
  return { remote, chart: chart && files.isFile(childPath(chart, 'Chart.yaml')) ? chart : undefined };
}
