import { isSystemError, writeAtomically } from '@nx-manifests/core';
import { readFileIfPresent } from '@nx-manifests/workspace';
import { resolve } from 'node:path';
import { normaliseOptions, type PluginOptions } from './options';

/** Whether the Nx daemon hosts the plugin. It then keeps the graph from one command to the next. */
export function isUnderDaemon(): boolean {
  return process.env['NX_DAEMON_PROCESS'] === 'true';
}

/** Data that one hook leaves for another: Nx gives the task hooks no graph, and may run them in a new process. */
export class HookRecord<Content> {
  constructor(private readonly name: string) {}

  read(root: string, options: PluginOptions | undefined): Content | undefined {
    const path = this.pathIn(root, options);
    const text = readFileIfPresent(path, path)?.toString();
    return text ? (JSON.parse(text) as Content) : undefined;
  }

  /** A record that cannot be written is no reason to stop Nx. */
  write(root: string, options: PluginOptions | undefined, content: Content): void {
    try {
      writeAtomically(this.pathIn(root, options), JSON.stringify(content));
    } catch (error) {
      if (!isSystemError(error)) throw error;
    }
  }

  /**
   * Each graph has its own record. Graphs differ with and without the daemon, and for each plugin entry in
   * `nx.json`.
   */
  private pathIn(root: string, options: PluginOptions | undefined): string {
    const folder = process.env['NX_WORKSPACE_DATA_DIRECTORY'] ?? '.nx/workspace-data';
    const target = encodeURIComponent(normaliseOptions(options).targetName);
    const host = isUnderDaemon() ? 'daemon' : 'command';
    return resolve(root, folder, `nx-manifests-${target}-${host}-${this.name}.json`);
  }
}
