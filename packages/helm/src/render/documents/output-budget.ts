import type { ChartFile } from '../../chart/chart';
import { HelmError } from '../../error';
import { MAX_TEXT_PIECES } from '../../limits';

const LIMITS = { documents: 50_000, 'keys and values': 2_000_000, 'lines and escapes': MAX_TEXT_PIECES };

/** Bounds what one render's text is parsed into, which takes many times the memory of the text. */
export class OutputBudget {
  private readonly left = { ...LIMITS };

  spend(unit: keyof typeof LIMITS, count: number, file: ChartFile): void {
    if ((this.left[unit] -= count) >= 0) return;
    const message = `the output is over the limit of ${LIMITS[unit]} ${unit}`;
    throw new HelmError({ code: 'limit', message, location: { file: file.path } });
  }
}
