import { remembered } from '@nx-manifests/core';
import { SourceIgnore } from '@nx-manifests/render';
import { escapeGlob, globIn, type SourceFilter } from '@nx-manifests/workspace';
import { Skip } from '../declared/field';
import type { Context } from './context';

/** What Helm itself reads, in a chart or a subchart. */
const RENDERED =
  /(^|\/)(Chart\.yaml|values\.yaml|values\.schema\.json|charts\/[^./][^/]*(?<!\.md)|charts|templates|crds)$|(^|\/)(templates|crds)\/(?!(.*\/)?\.)/;

const verdicts = (): Map<string, { globs: string[]; missing?: string }> => new Map();

/** A chart is rendered from the work tree. Skips its release if Flux would not get a file that could count. */
export function refuseFilteredChart(
  { root: { workspace }, needs }: Context,
  chart: string,
  filter?: SourceFilter,
): void {
  const { globs, missing } = remembered(workspace.derived(verdicts), JSON.stringify([chart, filter]), () => {
    const ignore = new SourceIgnore(workspace, filter);
    const all = ignore.filesAt(chart);
    const leftOut = all.filter((file) => ignore.leavesOut(file));
    const inChart = (file: string): string => (chart === '.' ? file : file.slice(chart.length + 1));
    const readers = (leftOut.length > 0 ? all : [])
      .filter((file) => RENDERED.test(inChart(file)))
      .map((file) => workspace.files.read(file)?.toString() ?? '')
      .filter((text) => text.includes('.Files'));
    const isNamed = (path: string): boolean => readers.some((text) => text.includes(path.split('/')[0]!));
    const hasRules = !!filter?.rules || [...ignore.files].some((file) => workspace.files.isFile(file));
    return {
      missing: leftOut.find(
        (file) => file === chart || RENDERED.test(inChart(file)) || isNamed(inChart(file)),
      ),
      globs: [...[...ignore.files].map(escapeGlob), ...(hasRules ? [globIn(chart, '**/*')] : [])],
    };
  });
  needs.globs.push(...globs);
  if (missing)
    throw new Skip(
      `Flux leaves ${missing} out of its chart, as a symbolic link or by a rule such as those in a .sourceignore`,
    );
}
