import { unlessFaulty, UsageError } from '@nx-manifests/core';
import { dataAt, formatPath, parsePath, type Step } from '../compare/field-path';
import type { Tracer } from '../trace/tracer';
import type { ValueHistory } from '../values/value-history';
import type { Explanation } from './explanation';
import { resolvePath } from './resolve-path';

/** A value as the app's templates see it, and the sources that set it. An empty path means all values. */
export function explainValue(tracer: Tracer, typed: string): Explanation {
  const histories = tracer.histories();
  const steps = parsePath(typed.replace(/^\.Values\./, ''));
  if (histories.length === 0) return withoutChart(steps);

  function explainIn(history: ValueHistory): Explanation {
    const at = (path: readonly Step[]): ReturnType<typeof dataAt> => dataAt(history.merged, path);
    const exists = (path: readonly Step[]): boolean =>
      at(path) !== undefined || history.eventsAt(path).length > 0;
    const path = resolvePath(steps, { exists, at }, 'value');
    const { remote, chart } = history.part.source;
    return {
      path: formatPath(path),
      value: history.linesAt(path),
      ...(histories.length > 1 && { chart: remote?.name ?? chart }),
      steps: path.length > 0 ? history.stepsAt(path) : [],
      from: path.length > 0 ? tracer.traceToParent(history, path) : [],
    };
  }

  const [first, ...others] = histories.flatMap((history) => unlessFaulty(() => explainIn(history)) ?? []);
  // If no chart has the path, the first one's error lists the keys nearby.
  return first ? { ...first, others } : explainIn(histories[0]!);
}

function withoutChart(path: readonly Step[]): Explanation {
  if (path.length === 0) return { path: '', value: ['{}'], steps: [] };
  throw new UsageError({
    code: 'unknown-path',
    message: `there is no value '${formatPath(path)}', because the release has no chart`,
    notes: ['name a field of a resource, as in Deployment/web:spec.replicas'],
  });
}
