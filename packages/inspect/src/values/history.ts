import { fingerprint, type Data } from '@nx-manifests/core';
import { childOf, dataAt, indexIn, type Step } from '../compare/field-path';
import type { Place } from './value-sources';

export interface ValueEvent {
  readonly action: 'set' | 'overrode' | 'merged' | 'deleted' | 'restored';
  readonly place: Place;
  /**
   * The path that the source wrote. It is shorter than the requested path if the source replaced a parent.
   */
  readonly written: readonly Step[];
  readonly value?: Data;
}

/**
 * The part of a path that a source sets. `value` is absent if the source replaces a parent and omits the
 * value.
 */
type Reach = Pick<ValueEvent, 'written' | 'value'>;

/** What each source did to a value, in order. `final` is the result after Helm has merged them all. */
export function historyOf(places: readonly Place[], final: Data | undefined): ValueEvent[] {
  const events: ValueEvent[] = [];
  let current: Data | undefined;
  for (const place of places) {
    const reach = reachOf(place);
    if (!reach || (reach.value === undefined && current === undefined)) continue;
    // A declaration may list the chart's own values.yaml, which then says the same a second time.
    const previous = events.at(-1)?.place;
    const isFile = !place.source.origin && previous?.source.name === place.source.name;
    if (isFile && previous.path.join() === place.path.join()) continue;
    const action = actionOf(current, reach.value);
    current = action === 'deleted' ? undefined : reach.value;
    events.push({ action, place, written: reach.written, value: current });
  }
  const last = events.at(-1);
  if (last?.action !== 'deleted' || final == null) return events;
  // Helm merges the user's files before it applies them to the defaults, so a later map cancels an earlier
  // null.
  const above = (place: Place): readonly Step[] =>
    place.path.slice(0, place.path.length - last.place.path.length + last.written.length);
  const place = places
    .slice(places.indexOf(last.place) + 1)
    .find((later) => dataAt(later.source.values, above(later)) instanceof Map);
  return place ? [...events, { action: 'restored', place, written: above(place), value: final }] : events;
}

function actionOf(current: Data | undefined, value: Data | undefined): ValueEvent['action'] {
  if (current === undefined) return 'set';
  if (value == null) return 'deleted';
  return current instanceof Map && value instanceof Map ? 'merged' : 'overrode';
}

function reachOf({ source: { values, flag }, path }: Place): Reach | undefined {
  const reach = follow(values, path);
  if (!flag || !reach) return reach;
  const describe = (found?: Reach): string | undefined =>
    found && (found.value === undefined ? '' : fingerprint(found.value));
  const isEffective = describe(reach) !== describe(follow(flag.before, path));
  return isEffective || dataAt(flag.alone, reach.written) != null ? reach : undefined;
}

function follow(values: Data, path: readonly Step[]): Reach | undefined {
  const written: Step[] = [];
  let value = values;
  let isInList = false;
  for (const step of path) {
    const child = childOf(value, step);
    // Maps are merged, so a map without the key changes nothing. A list is replaced whole, with its contents.
    if (child === undefined) return value instanceof Map && !isInList ? undefined : { written };
    isInList ||= Array.isArray(value);
    written.push(Array.isArray(value) ? indexIn(value, step) : String(step));
    value = child;
  }
  return { written, value };
}
