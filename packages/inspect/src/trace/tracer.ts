import {
  fingerprint,
  once,
  remembered,
  unlessFaulty,
  type Data,
  type FieldPath,
  type Resource,
  type SourceLocation,
} from '@nx-manifests/core';
import { parseValues } from '@nx-manifests/helm';
import { selectPlans } from '@nx-manifests/releases';
import { isChartPart, renderPlan, type Plan } from '@nx-manifests/render';
import {
  MASK,
  toDataMap,
  type Lineage,
  type Overrides,
  type Release,
  type Workspace,
} from '@nx-manifests/workspace';
import { Concealer } from '../compare/concealer';
import { dataAt, formatPath, withIndexes, type Step } from '../compare/field-path';
import { renderSide, sharedResults, type SideResource } from '../compare/side-render';
import { holdsMasked, treeAt, yamlLines } from '../compare/tree';
import { ValueHistory, type ExplainedStep } from '../values/value-history';
import { candidatesFor, type Candidate } from './candidates';
import { withChangedValue } from './changed-value';

/** For each field and chart. One candidate costs one render. */
const MAX_CANDIDATES = 16;

/** A value that made a field. It holds no secret. */
export interface TracedValue {
  /** Such as `image.tag`. */
  readonly path: string;
  /** The release that has the value. */
  readonly release: Pick<Release, 'name' | 'environment'>;
  /** As lines of YAML. */
  readonly value: readonly string[];
  /** Each place that wrote it, lowest first. */
  readonly steps: readonly ExplainedStep[];
  /** If a parent release passes it on, the parent's values that it is made from. */
  readonly from: readonly TracedValue[];
  /** The line to edit: the last step, or that of the parent's value if there is just one. May name a flag. */
  readonly location?: SourceLocation;
}

export interface TraceOptions {
  readonly overrides?: Overrides;
}

/** Takes from a resource the data that is being traced. */
type Probe = (resource: Data) => Data | undefined;

const tracersByPlan = (): WeakMap<Plan, Tracer> => new WeakMap();

/**
 * The values that made a field of one of the plan's resources, most direct first. There are none if the field is
 * fixed text, or if no value's text shows in it, as with a hash. Calls for one plan share their renders.
 */
export function traceField(
  workspace: Workspace,
  plan: Plan,
  resource: Resource,
  field: FieldPath,
  { overrides }: TraceOptions = {},
): TracedValue[] {
  const tracer = overrides
    ? new Tracer(workspace, plan, overrides)
    : remembered(workspace.derived(tracersByPlan), plan, () => new Tracer(workspace, plan, {}));
  return unlessFaulty(() => tracer.traceField(resource, field)) ?? [];
}

/** Finds candidates by their text, and confirms each by rendering again with the value changed. */
export class Tracer {
  private readonly unstableResult = sharedResults();
  private readonly changedRenders = new Map<string, readonly Resource[] | undefined>();

  readonly render = once(() =>
    renderSide(this.workspace, this.plan, {
      overrides: this.overrides,
      trackOrigins: true,
      unstableResult: this.unstableResult,
    }),
  );
  readonly concealer = once(() => new Concealer([this.render()]));
  /** One for each of the release's charts. */
  readonly histories = once(() =>
    this.plan.parts
      .filter(isChartPart)
      .map((part) => new ValueHistory(this.workspace, this.plan, part, this.overrides)),
  );
  private readonly parent: () => Tracer | undefined = once(() => {
    const { parent } = this.plan.release.lineage ?? {};
    const [plan] = parent
      ? selectPlans(this.workspace, { apps: [parent.name], environments: [parent.environment] })
      : [];
    return plan && plan.outputDirectory !== this.plan.outputDirectory
      ? new Tracer(this.workspace, plan, {})
      : undefined;
  });

  constructor(
    private readonly workspace: Workspace,
    private readonly plan: Plan,
    private readonly overrides: Overrides,
  ) {}

  traceField(wanted: Resource, field: FieldPath): TracedValue[] {
    const { resources } = this.render();
    const alike = resources.filter(({ kind, source }) => kind === wanted.kind && source === wanted.source);
    // A random name differs between the caller's render and this one.
    const resource =
      alike.find(({ name, namespace }) => name === wanted.name && namespace === wanted.namespace) ??
      (alike.length === 1 ? alike[0] : undefined);
    if (!resource || field.length === 0) return [];
    const path = withIndexes(resource.data(), field);
    const traced = this.trace(resource, (data) => dataAt(data, path), field);
    return holdsMasked(treeAt(this.concealer().conceal(resource), path)) ? traced.map(hidden) : traced;
  }

  /** For a value that the release's declaration sets, the parent's values that made that declaration. */
  traceToParent(history: ValueHistory, path: readonly Step[]): TracedValue[] {
    const last = history.eventsAt(path).at(-1);
    const field = last?.place.source.origin?.field;
    const declaration = this.plan.release.lineage?.resource;
    if (!last || !field || !declaration) return [];
    const traced = unlessFaulty(() => {
      const parent = this.parent();
      const resource = parent?.render().resources.find((each) => isDeclaration(each, declaration));
      const probe: Probe = (data) =>
        valueInEntry(dataAt(data, field), last.written, !!last.place.source.flag);
      return resource && parent?.trace(resource, probe, last.written);
    });
    const isSecret = history.linesAt(path)?.some((line) => line.includes(MASK));
    return traced?.map((each) => (isSecret ? hidden(each) : each)) ?? [];
  }

  private trace(resource: SideResource, probe: Probe, keys: readonly Step[]): TracedValue[] {
    const field = probe(resource.data());
    if (field == null) return [];
    return this.histories().flatMap((history) => {
      const traced: TracedValue[] = [];
      let unexplained = String(field);
      let tries = 0;
      for (const candidate of candidatesFor(history.merged, field, keys)) {
        const { spelling, path } = candidate;
        if (spelling !== undefined && !unexplained.includes(spelling)) continue;
        if (tries++ === MAX_CANDIDATES) break;
        if (!this.changes(history, candidate, resource, probe)) continue;
        traced.push(this.describe(history, path));
        if (spelling === undefined) break;
        unexplained = unexplained.replace(spelling, '\0');
      }
      return traced;
    });
  }

  private changes(history: ValueHistory, candidate: Candidate, resource: Resource, probe: Probe): boolean {
    const { workspace, plan, overrides, unstableResult } = this;
    const key = JSON.stringify([plan.parts.indexOf(history.part), candidate.path]);
    const resources = remembered(this.changedRenders, key, () => {
      const changed = withChangedValue(plan, history, candidate.path, overrides);
      return unlessFaulty(() => renderPlan(workspace, changed, { unstableResult }).resources);
    });
    const twin = resources && counterpart(resource, this.render().resources, resources);
    if (!twin) return false;
    const after = probe(twin.data());
    // A switch such as `enabled` takes a field away without being its value, unless they share a name.
    if (after === undefined) return candidate.likeness > 2;
    return fingerprint(after) !== fingerprint(probe(resource.data())!);
  }

  private describe(history: ValueHistory, path: readonly Step[]): TracedValue {
    const { name, environment } = this.plan.release;
    const mask = (lines: readonly string[]): string[] => lines.map(this.concealer().maskText);
    const steps = history.stepsAt(path).map((step) => ({ ...step, value: step.value && mask(step.value) }));
    const from = this.traceToParent(history, path);
    const last = steps.at(-1);
    return {
      path: this.concealer().maskName(formatPath(path)),
      release: { name, environment },
      value: mask(history.linesAt(path) ?? []),
      steps,
      from,
      location: (from.length === 1 && from[0]!.location) || (last && { file: last.source, line: last.line }),
    };
  }
}

/** The changed value may be in the resource's name, so resources are paired by their template and order. */
function counterpart(
  resource: Resource,
  before: readonly Resource[],
  after: readonly Resource[],
): Resource | undefined {
  const isAlike = ({ kind, source }: Resource): boolean =>
    kind === resource.kind && source === resource.source;
  const [old, current] = [before.filter(isAlike), after.filter(isAlike)];
  return (
    current.find(
      ({ name, namespace }) => name && name === resource.name && namespace === resource.namespace,
    ) ?? (old.length === current.length ? current[old.indexOf(resource)] : undefined)
  );
}

function isDeclaration(
  { kind, name, namespace }: Resource,
  wanted: NonNullable<Lineage['resource']>,
): boolean {
  return kind === wanted.kind && name === wanted.name && (!namespace || namespace === wanted.namespace);
}

/** A declaration gives values as a map or as YAML text, and a parameter as its text or as `{ name, value }`. */
function valueInEntry(
  entry: Data | undefined,
  path: readonly Step[],
  isParameter: boolean,
): Data | undefined {
  if (isParameter) return entry instanceof Map ? entry.get('value') : entry;
  if (typeof entry !== 'string') return dataAt(entry, path);
  return unlessFaulty(() => dataAt(toDataMap(parseValues(Buffer.from(entry), 'values')), path));
}

/** What makes a secret field is secret too, even if it is written in an ordinary file. */
function hidden(traced: TracedValue): TracedValue {
  const value = yamlLines(MASK);
  const steps = traced.steps.map((step) => ({ ...step, value: step.value && value }));
  return { ...traced, value, steps, from: traced.from.map(hidden) };
}
