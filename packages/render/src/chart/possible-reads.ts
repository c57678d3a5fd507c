import { childPath } from '@nx-manifests/core';
import { baseValuesPath, pathsOfEntry, spellingsOf, type Workspace } from '@nx-manifests/workspace';
import type { FileRead } from './file-reads';
import { scanFolder } from './folder-scan';
import type { ChartPart } from './plan-chart';
import { layerFiles } from './secret-files';
import { callsUndefined, factsOf, factsOfFile, printsContext, type TemplateFacts } from './template-facts';

type Scanned = Pick<ChartPart, 'source' | 'folders' | 'steps' | 'layers' | 'isOverlayOnly'>;

export interface PossibleReads {
  readonly reads: readonly FileRead[];
  /** Whether templates in an archive may make further ones. */
  readonly meetsArchive: boolean;
}

/** The reads that a render may make in any of its folders. Undefined where its texts do not tell. */
export function possibleReads(workspace: Workspace, part: Scanned): PossibleReads | undefined {
  const { source, folders, isOverlayOnly } = part;
  const { files } = workspace;
  // Only the built-in engine notices a read that the texts did not show.
  if (source.engine !== 'builtin') return undefined;
  const scans = folders.map(({ directory }) => ({ directory, ...scanFolder(workspace, directory) }));
  const facts = [
    ...scans.flatMap(({ templates }) => (isOverlayOnly ? [] : templates())),
    ...factsOfValues(workspace, part),
  ];

  // `tpl` can render a file, which then reads others. The loop also visits the facts that it adds.
  const seen = new Set<string>();
  for (const { reads } of facts) {
    if (reads.some(({ globs }) => !globs)) return undefined;
    for (const { directory, names } of reads.length > 0 ? scans : []) {
      for (const name of names.filter((each) => reads.some(({ matches }) => matches(each)))) {
        const path = childPath(directory, name);
        if (!seen.has(path)) facts.push(factsOfFile(files, path));
        seen.add(path);
      }
    }
  }
  if (printsContext(facts)) return undefined;
  return {
    reads: facts.flatMap(({ reads }) => reads),
    meetsArchive: isArchived(part) || usesArchive(workspace, part, facts),
  };
}

function factsOfValues(workspace: Workspace, { folders, steps, layers }: Scanned): TemplateFacts[] {
  const files = [
    ...folders.flatMap(({ directory, valuesFiles }) => [
      ...spellingsOf(baseValuesPath(directory)),
      ...valuesFiles,
    ]),
    ...steps.flatMap(pathsOfEntry),
    ...layerFiles(workspace, layers, folders),
  ];
  return [
    ...files.map((file) => factsOfFile(workspace.files, file)),
    ...steps.flatMap((step) => (step.kind === 'file' ? [] : factsOf(step.text))),
  ];
}

/**
 * Whether templates in an archive may be given the folders' files. A plan never scans them, because its inputs
 * must be the same before and after a download.
 */
function usesArchive(workspace: Workspace, { folders }: Scanned, facts: readonly TemplateFacts[]): boolean {
  const directories = folders.map(({ directory }) => directory);
  const hasArchives = (directory: string): boolean =>
    workspace.links.remoteDependenciesOf(directory).length > 0 ||
    scanFolder(workspace, directory).names.some((name) => name.endsWith('.tgz'));
  return directories.some(hasArchives) && callsUndefined(facts);
}

/** Whether the chart itself is an archive, or is yet to be downloaded. */
function isArchived({ source: { chart, remote }, folders }: Scanned): boolean {
  return (chart ?? remote) !== undefined && !folders.some(({ directory }) => directory === chart);
}
