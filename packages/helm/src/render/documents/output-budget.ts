import type { ChartFile } from '../../chart/chart';
import { HelmError } from '../../error';
import { MAX_TEXT_PIECES } from '../../limits';

const LIMITS = { documents: 50_000, 'keys and values': 2_000_000, 'lines and escapes': MAX_TEXT_PIECES };

/**
 * Limits how much data a render's output may be parsed into. Parsed data takes many times the memory of its
 * text.
 */
export class OutputBudget {
  private readonly left = { ...LIMITS };

  spend(unit: keyof typeof LIMITS, count: number, file: ChartFile): void {
    if ((this.left[unit] -= count) >= 0) return;
    const message = `the output is over the limit of ${LIMITS[unit]} ${unit}`;
    throw new HelmError({ code: 'limit', message, location: { file: file.path } });
  }
}
