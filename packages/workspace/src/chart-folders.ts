import { ownFolderOf, type ChartPlace } from './release/source';
import type { Workspace } from './workspace';

/** The folders that a chart reads in place: parents before children, a shared one once, itself last. */
export function sourceDirectories(workspace: Workspace, source: ChartPlace): string[] {
  const seen = new Set<string>();
  const ordered: string[] = [];

  function visit(directory: string): void {
    if (seen.has(directory)) return;
    seen.add(directory);
    if (directory === source.overlay?.directory && source.chart) visit(source.chart);
    for (const chart of [directory, ...workspace.survey(directory).vendoredCharts]) {
      workspace.links.linkedFrom(chart).forEach(visit);
    }
    ordered.push(directory);
  }

  visit(ownFolderOf(source));
  return ordered;
}
