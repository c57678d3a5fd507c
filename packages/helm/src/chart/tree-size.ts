import { HelmError } from '../error';
import type { Chart } from './chart';

const MAX_SUBCHARTS = 10_000;

const counts = new WeakMap<readonly Chart[], number>();

/** A library is rendered once for each path that leads to it, so a few charts can make a vast tree. */
export function checkTreeSize(file: string, subcharts: readonly Chart[]): void {
  const count = subcharts.reduce((sum, chart) => sum + 1 + (counts.get(chart.subcharts) ?? 0), 0);
  counts.set(subcharts, count);
  if (count <= MAX_SUBCHARTS) return;
  throw new HelmError({
    code: 'limit',
    message: `the chart has more than the limit of ${MAX_SUBCHARTS} subcharts`,
    location: { file },
    notes: ['a chart counts once for each path of dependencies that leads to it'],
  });
}
