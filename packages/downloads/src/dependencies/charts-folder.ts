import { DiagnosticError, listIfPresent, readIfPresent } from '@nx-manifests/core';
import {
  parseDefinitionFile,
  readDefinition,
  unpackArchive,
  type ChartDefinition,
  type ChartMetadata,
} from '@nx-manifests/helm';

/** A chart that is in `charts/`, or is about to be written there. */
export interface Subchart {
  readonly path: string;
  readonly metadata: ChartMetadata;
  /** Undefined for a folder. */
  readonly archive?: Buffer;
}

export function readFolderDefinition(directory: string): ChartDefinition {
  return definitionOf(directory, (name) => readIfPresent(`${directory}/${name}`));
}

export function readArchiveMetadata(archive: Buffer, path: string): ChartMetadata {
  const entries = unpackArchive(archive, path);
  return definitionOf(path, (name) => entries.find((entry) => entry.name === name)?.read()).metadata;
}

/**
 * The charts in `charts/`, identified by their content and not by their file names. A damaged archive counts
 * as absent, so it is downloaded again.
 */
export function listSubcharts(chartDirectory: string): Subchart[] {
  const names = listIfPresent(`${chartDirectory}/charts`).filter((name) => !/^[._]/.test(name));
  return names.flatMap((name) => {
    const path = `${chartDirectory}/charts/${name}`;
    const archive = name.endsWith('.tgz') ? readIfPresent(path) : undefined;
    try {
      return {
        path,
        archive,
        metadata: archive ? readArchiveMetadata(archive, path) : readFolderDefinition(path).metadata,
      };
    } catch (error) {
      if (error instanceof DiagnosticError) return [];
      throw error;
    }
  });
}

function definitionOf(path: string, read: (name: string) => Buffer | undefined): ChartDefinition {
  return readDefinition(path, (name) => {
    const content = read(name);
    return content && parseDefinitionFile(content, `${path}/${name}`);
  });
}
