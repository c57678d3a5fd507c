import type { Data, DataMap } from '@nx-manifests/core';
import { maskedTextsOf, secretFilesOf, type ChartPart, type Plan } from '@nx-manifests/render';
import {
  lineOf,
  linesOf,
  MASK,
  maskWithin,
  MIN_SECRET_LENGTH,
  type Overrides,
  type TextMask,
  type Workspace,
} from '@nx-manifests/workspace';
import { dataAt, formatPath, type Step } from '../compare/field-path';
import { secretsOf } from '../compare/side-render';
import { yamlLines } from '../compare/tree';
import { historyOf, type ValueEvent } from './history';
import { ValueSources } from './value-sources';

/** One thing that was done to a value or a field. */
export interface ExplainedStep {
  readonly action: 'set' | 'overrode' | 'merged' | 'deleted' | 'restored';
  /** A file, or a flag such as `--set`. */
  readonly source: string;
  readonly line?: number;
  /** What it wrote, as lines of YAML. */
  readonly value?: readonly string[];
  /** The source's role, such as `patch`, or the key that it wrote if that differs from the path. */
  readonly note?: string;
}

/** The values of one chart of a release, and who set each. Only `merged` and the events hold secrets. */
export class ValueHistory {
  readonly merged: DataMap;
  private readonly sources: ValueSources;
  private readonly secretFiles: readonly string[];
  private readonly maskedTexts: ReadonlySet<string>;
  private readonly maskText: TextMask;

  constructor(
    private readonly workspace: Workspace,
    plan: Plan,
    readonly part: ChartPart,
    overrides: Overrides,
  ) {
    this.sources = new ValueSources(workspace, part, overrides);
    this.merged = this.sources.merged;
    this.secretFiles = secretFilesOf(workspace, plan, overrides);
    this.maskedTexts = new Set(maskedTextsOf(plan));
    this.maskText = maskWithin(linesOf(secretsOf(workspace, plan, overrides)), MIN_SECRET_LENGTH);
  }

  eventsAt(path: readonly Step[]): ValueEvent[] {
    return historyOf(this.sources.placesOf(path), dataAt(this.merged, path));
  }

  /** The final value as lines of YAML, unless it was deleted. */
  linesAt(path: readonly Step[]): string[] | undefined {
    const value = dataAt(this.merged, path);
    return value === undefined ? undefined : yamlLines(this.shown(value, path));
  }

  /** Lowest first. */
  stepsAt(path: readonly Step[]): ExplainedStep[] {
    return this.eventsAt(path).map((event) => this.describe(event, path));
  }

  /** A value is masked if a secrets file sets exactly that value at that path. */
  private shown(data: Data, path: readonly Step[]): Data {
    if (data instanceof Map) {
      const keys = [...data.keys()].sort();
      return new Map(keys.map((key) => [key, this.shown(data.get(key)!, [...path, key])]));
    }
    if (Array.isArray(data)) return data.map((item, index) => this.shown(item, [...path, index]));
    if (data === null || this.secretFiles.length + this.maskedTexts.size === 0) return data;
    const isSecret = this.sources
      .placesOf(path)
      .some(
        ({ source, path: at }) =>
          this.secretFiles.includes(source.name) && dataAt(source.values, at) === data,
      );
    const text = String(data);
    if (isSecret || this.maskedTexts.has(text)) return MASK;
    return this.maskText(text) === text ? data : this.maskText(text);
  }

  private describe({ action, place, written, value }: ValueEvent, path: readonly Step[]): ExplainedStep {
    const { name, origin } = place.source;
    const key = formatPath(written);
    const isAbove = written.length < place.path.length;
    const route = isAbove ? `by writing ${key}` : place.via && `${place.via}: ${key}`;
    const note = [origin?.field && formatPath(origin.field), route].filter(Boolean).join('; ') || undefined;
    const line = origin ? origin.location.line : lineOf(this.workspace.files, name, written);
    if (value === undefined || value instanceof Map) return { action, source: name, line, note };
    const isSecret = this.secretFiles.includes(name) && value !== null;
    return { action, source: name, line, note, value: yamlLines(isSecret ? MASK : this.shown(value, path)) };
  }
}
