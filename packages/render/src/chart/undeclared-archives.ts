import { childPath, remembered, type Diagnostic } from '@nx-manifests/core';
import { DownloadRecord, gitStateOf } from '@nx-manifests/downloads';
import { decodeFile, isUndeclared, locateKey, type Chart, type ChartMetadata } from '@nx-manifests/helm';
import type { Workspace } from '@nx-manifests/workspace';
import { resolve } from 'node:path';

// Keyed by what all renders of a loaded archive share, so that git is asked once.
const known = new WeakMap<ChartMetadata, Diagnostic[]>();

/**
 * Archives that are rendered here but not in a fresh clone: no dependency names them, and git does not hold them.
 * Only an archive that no dependency names costs a look at the disk.
 */
export function undeclaredArchiveWarnings(workspace: Workspace, chart: Chart): Diagnostic[] {
  const warnings = new Set<Diagnostic>();
  function visit(parent: Chart): void {
    const siblings = parent.subcharts.map(({ metadata }) => metadata);
    for (const subchart of parent.subcharts) {
      if (!subchart.path.endsWith('.tgz')) visit(subchart);
      else if (isUndeclared(subchart.metadata, parent.metadata.dependencies, siblings)) {
        const found = remembered(known, subchart.metadata, () => judge(workspace, parent, subchart.path));
        for (const warning of found) warnings.add(warning);
      }
    }
  }
  visit(chart);
  return [...warnings];
}

function judge({ root, files }: Workspace, parent: Chart, archive: string): Diagnostic[] {
  const content = files.read(archive);
  if (!content) return [];
  const state = gitStateOf(resolve(root, archive));
  const wasDownloaded = new DownloadRecord(root, parent.path).has(archive, content);
  // Any other file that git does not ignore has been vendored, and will be committed.
  if (state === 'tracked' || (state !== 'ignored' && !wasDownloaded)) return [];

  const file = parent.metadata.dependenciesFile ?? childPath(parent.path, 'Chart.yaml');
  const text = decodeFile(files.read(file) ?? Buffer.alloc(0));
  const removal = wasDownloaded && state !== 'unknown' ? 'run `nx-manifests deps` to remove it' : 'delete it';
  return [
    {
      code: 'undeclared-archive',
      message: `no dependency names ${archive}: it is rendered here, but not in a fresh clone`,
      location: { file, line: locateKey(text, ['dependencies'])?.line ?? 1 },
      notes: [`${removal}; to keep it, declare the dependency or commit the archive`],
    },
  ];
}
