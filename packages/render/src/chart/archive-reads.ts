import { ancestorsOf, remembered, unlessFaulty } from '@nx-manifests/core';
import type { Chart, ChartFile } from '@nx-manifests/helm';
import { isChartSource, type Workspace } from '@nx-manifests/workspace';
import type { Plan } from '../plan/plan';
import { loadAppChart } from './planned-chart';
import { factsOf, type TemplateFacts } from './template-facts';

const known = new WeakMap<ChartFile, TemplateFacts>();

export function liesInArchive({ files }: Workspace, path: string): boolean {
  return ancestorsOf(path).some((above) => files.isFile(above));
}

/**
 * Whether a template in one of a plan's archives could read the files of the chart that uses it. The answer depends on
 * the archives alone. It is true while one is missing.
 */
export function archivesReadFiles(workspace: Workspace, { release }: Plan): boolean {
  const reads = (chart: Chart, isRoot: boolean): boolean =>
    chart.templates.some((template) => {
      if (!liesInArchive(workspace, template.path)) return false;
      const facts = remembered(known, template, () => factsOf(template.bytes()));
      // A subchart's templates see its own files. Only its named templates can be given the parent's.
      return (isRoot || facts.defines.length > 0) && facts.reads.length + facts.printsDot.length > 0;
    }) || chart.subcharts.some((subchart) => reads(subchart, false));
  return release.sources
    .filter(isChartSource)
    .some((source) => unlessFaulty(() => reads(loadAppChart(workspace, source), true)) ?? true);
}
