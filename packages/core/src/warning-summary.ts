import type { Diagnostic } from './diagnostic';
import { formatLocation } from './format-diagnostic';
import { remembered } from './memo';

/** Up to this many further places are all named. Of more, only a few are, since the rest would not be read. */
const ALL_NAMED = 5;
const FEW_NAMED = 2;

/** A warning, and the render that gave it first. */
export interface LabelledWarning {
  readonly warning: Diagnostic;
  readonly label?: string;
}

/** Collects the warnings of many renders, and gives one entry for each code. */
export class WarningSummary {
  private readonly seen = new Set<string>();
  private pending = new Map<string, LabelledWarning[]>();

  add(warning: Diagnostic, label?: string, app?: string): void {
    const { code, message, location } = warning;
    // Which apps differ on every render matters even where one helper is the cause.
    const key = JSON.stringify([
      code,
      message,
      location?.file,
      location?.line,
      code === 'unstable-output' && app,
    ]);
    if (this.seen.has(key)) return;
    this.seen.add(key);
    remembered(this.pending, `${warning.severity} ${code}`, () => []).push({ warning, label });
  }

  /** The entries for what has been added since the last call. With `listsAll`, each warning is one. */
  take(listsAll = false): LabelledWarning[] {
    const groups = [...this.pending.values()];
    this.pending = new Map();
    return (listsAll ? groups.flat().map((one) => [one]) : groups).map(entryOf);
  }
}

function entryOf(group: readonly LabelledWarning[]): LabelledWarning {
  const [{ warning, label }, ...others] = group as [LabelledWarning, ...LabelledWarning[]];
  const named = others.slice(0, others.length <= ALL_NAMED ? ALL_NAMED : FEW_NAMED);
  const total = group.reduce((sum, each) => sum + 1 + (each.warning.repeats ?? 0), 0);
  const left = total - 1 - named.length;
  const hint = others.length > named.length ? '; `nx-manifests render --all-warnings` lists them' : '';
  const notes = [
    ...(warning.notes ?? []),
    ...named.map((other) => briefly(other, warning)),
    ...(left > 0 ? [`and ${left} more, ${total} in all${hint}`] : []),
  ];
  return { warning: { ...warning, notes, repeats: undefined }, label };
}

/** One line with whatever differs from the first warning. */
function briefly(
  { warning: { location, message, notes = [] }, label }: LabelledWarning,
  first: Diagnostic,
): string {
  const isElsewhere = location && location.file !== first.location?.file;
  const place = [location && formatLocation(location), !isElsewhere && label && `in ${label}`];
  const detail = message !== first.message ? message : notes[0] !== first.notes?.[0] ? notes[0] : undefined;
  return `also ${place.filter(Boolean).join(' ')}${detail ? `: ${detail}` : ''}`;
}
