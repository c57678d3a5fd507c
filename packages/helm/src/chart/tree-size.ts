import type { Value } from '@nx-manifests/gotemplate';
import { HelmError } from '../error';
import type { Chart } from './chart';
import type { ChartDependency } from './metadata';

const LIMITS = { subcharts: 10_000, 'keys and values': 2_000_000 };

type Size = Record<keyof typeof LIMITS, number>;

/** Keyed by a chart's list of subcharts, because the variants of a chart share that list. */
const sizes = new WeakMap<readonly Chart[], Size>();

/**
 * Collects a chart's subcharts, and limits their total size. A subchart is rendered once for every alias and
 * every path that leads to it, so a few charts can make a huge tree.
 */
export class SubchartList {
  readonly charts: Chart[] = [];
  private readonly size: Size;

  constructor(
    private readonly file: string,
    private readonly dependencies: readonly ChartDependency[],
    ownValues: Value,
  ) {
    this.size = { subcharts: 0, 'keys and values': countValues(ownValues) };
    sizes.set(this.charts, this.size);
  }

  add(chart: Chart): void {
    const copies = this.dependencies.filter(({ name }) => name === chart.metadata.name).length || 1;
    const below = sizes.get(chart.subcharts)!;
    this.grow('subcharts', copies * (1 + below.subcharts));
    this.grow('keys and values', copies * below['keys and values']);
    this.charts.push(chart);
  }

  private grow(unit: keyof Size, count: number): void {
    if ((this.size[unit] += count) <= LIMITS[unit]) return;
    throw new HelmError({
      code: 'limit',
      message: `the chart has more than the limit of ${LIMITS[unit]} ${unit}`,
      location: { file: this.file },
      notes: ['a subchart counts once for each alias and each path of dependencies that leads to it'],
    });
  }
}

function countValues(value: Value): number {
  if (!(value instanceof Map) && !Array.isArray(value)) return 1;
  let count = value instanceof Map ? 1 + value.size : 1;
  for (const item of value.values()) count += countValues(item);
  return count;
}
