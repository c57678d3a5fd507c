import type { Diagnostic } from '@nx-manifests/core';
import { formatValue, type ByteString, type Value } from '@nx-manifests/gotemplate';
import { locationOf } from '../templates/errors';
import type { UnstableCall, UnstableResult } from '../templates/run';
import { CallNames, siteOf, type Replay } from './replay';
import { isClock, isUnused, otherResult, samplesOf, tracesOf } from './unstable-results';

const MAX_NOTED_CALLS = 10_000;
/**
 * The most results that are followed. The limit is needed because each is searched for in the arguments of
 * many calls.
 */
const MAX_FOLLOWED = 200;

interface NotedCall extends UnstableCall {
  readonly result: Value;
}

/**
 * Gives one warning if random or clock values reach the output. A call alone does not show that, since
 * `default (randAlphaNum 16) .Values.password` makes one even when the password is set.
 *
 * Most calls are settled cheaply: the result is found in the output, or it is not found and no function
 * has transformed it. For the others, the chart is rendered again with other results.
 */
export class UnstableWatch {
  readonly results = new Map<string, Value>();
  private readonly calls: NotedCall[] = [];
  /**
   * The calls whose result no function has transformed, each with a sample by which the result can be found
   * in the output.
   */
  private readonly intact = new Map<NotedCall, ByteString>();
  private readonly names = new CallNames();
  private readonly sharedNames = new CallNames();

  constructor(private readonly shared: UnstableResult | undefined) {}

  notice(call: UnstableCall, compute: () => Value): Value {
    const result = this.shared
      ? this.shared(this.sharedNames.next(call, formatValue([...call.args])), compute)
      : compute();
    if (this.calls.length >= MAX_NOTED_CALLS) return result;
    const noted = { ...call, result };
    this.calls.push(noted);
    this.results.set(this.names.next(call), result);
    const [sample] = typeof result === 'string' ? samplesOf(call.name, result) : [];
    if (sample && this.intact.size < MAX_FOLLOWED) this.intact.set(noted, sample);
    return result;
  }

  noticeTransforming(args: readonly Value[]): void {
    if (this.intact.size === 0) return;
    for (const text of args) {
      if (typeof text !== 'string') continue;
      for (const [call, sample] of this.intact) if (text.includes(sample)) this.intact.delete(call);
    }
  }

  warnings(replay: Replay): Diagnostic[] {
    if (this.calls.length === 0) return [];
    const culprit = this.foundIn(replay.textOf()) ?? this.foundByReplay(replay);
    if (!culprit) return [];
    const advice = isClock(culprit.name)
      ? 'pass the time in as a value, or leave it out'
      : 'there is no cluster for lookup to read an earlier value from; set a fixed one in the values';
    return [
      {
        code: 'unstable-output',
        message: `the output changes on every render, because a template calls ${culprit.name}`,
        location: locationOf(culprit.position),
        notes: [advice],
      },
    ];
  }

  private foundIn(output: ByteString): NotedCall | undefined {
    return this.calls.find((call, index) => {
      const sample = this.intact.get(call);
      if (sample) return output.includes(sample);
      const traces = index < MAX_FOLLOWED ? samplesOf(call.name, call.result).flatMap(tracesOf) : [];
      return traces.some((trace) => output.includes(trace));
    });
  }

  private foundByReplay(replay: Replay): NotedCall | undefined {
    const open = this.calls.filter((call) => !this.intact.has(call) && !isUnused(call.result));
    let suspects = [...new Map(open.map((call) => [siteOf(call), call])).values()];
    if (suspects.length === 0 || !changeOutput(suspects, replay)) return undefined;
    while (suspects.length > 1) {
      const half = suspects.slice(0, suspects.length >> 1);
      suspects = changeOutput(half, replay) ? half : suspects.slice(half.length);
    }
    return suspects[0];
  }
}

function changeOutput(calls: readonly UnstableCall[], replay: Replay): boolean {
  const sites = new Set(calls.map(siteOf));
  return replay.differsWith({
    unstableResult: (call, result, compute) =>
      sites.has(siteOf(call)) ? otherResult(call, result, compute) : result,
  });
}
