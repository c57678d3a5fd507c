import { toText, type ByteString, type Value } from '@nx-manifests/gotemplate';
import { HelmError } from '../../error';
import type { RenderedDocument } from '../documents/document';
import type { TemplateFile } from '../templates/files';
import { SLOW_BY_DESIGN, type Observer, type Place, type UnstableCall } from '../templates/run';

/** Bounds the time that one render spends on one kind of warning. */
const MAX_REPLAYS = 20;

/** How a replay differs from the original render. */
export interface Change extends Partial<Pick<Observer, 'formatFault' | 'floatFormatted'>> {
  /** `result` is what the call gave in the render. */
  unstableResult?(call: UnstableCall, result: Value, compute: () => Value): Value;
}

/** Renders again with one change, to learn whether something reaches the documents that are kept. */
export class Replay {
  private replaysLeft = MAX_REPLAYS;

  constructor(
    readonly kept: readonly RenderedDocument[],
    /**
     * The original render's random and clock results, keyed by `CallNames`. A replay gets the same results.
     */
    private readonly results: ReadonlyMap<string, Value>,
    private readonly render: (observer: Observer) => RenderedDocument[],
  ) {}

  /** The kept documents of one template, or of all. */
  textOf(template?: TemplateFile): ByteString {
    const name = template && toText(template.name);
    return textOf(this.kept.filter(({ source }) => name === undefined || source === name));
  }

  /** Whether the change alters the kept documents. Also true if the replay gives no answer. */
  differsWith(change: Change): boolean {
    const kept = this.keptWith(change);
    return !kept || textOf(kept) !== this.textOf();
  }

  /** `undefined` if the change makes the render fail, or if there have been too many replays. */
  keptWith(change: Change): RenderedDocument[] | undefined {
    if (this.replaysLeft-- <= 0) return undefined;
    const names = new CallNames();
    const unstableCall: Observer['unstableCall'] = (call, compute) => {
      const result = this.results.get(names.next(call));
      if (result !== undefined) return change.unstableResult?.(call, result, compute) ?? result;
      if (SLOW_BY_DESIGN.test(call.name)) throw new NewKeyNeeded();
      return compute();
    };
    try {
      return this.render({ formatFault: (text) => text, ...change, unstableCall });
    } catch (error) {
      if (error instanceof HelmError || error instanceof NewKeyNeeded) return undefined;
      throw error;
    }
  }
}

/** Stops a replay that would have to generate a new key. That takes too long for the sake of a warning. */
class NewKeyNeeded extends Error {}

/** Gives each call of a run a name that the same call has in another run. */
export class CallNames {
  private readonly counts = new Map<string, number>();

  next({ template, name }: UnstableCall, details = ''): string {
    const call = `${template.name} ${name} ${details}`;
    const count = (this.counts.get(call) ?? 0) + 1;
    this.counts.set(call, count);
    return `${call} #${count}`;
  }
}

/** Names a place in a file, whichever template is being rendered. */
export function siteOf({ position }: Place): string {
  return `${position.source.name}:${position.offset}`;
}

export function textOf(documents: readonly RenderedDocument[]): ByteString {
  return documents.map(({ text }) => text).join('\n---\n');
}
