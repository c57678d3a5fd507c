import { DiagnosticError, diagnosticOf, type Diagnostic, type Resource } from '@nx-manifests/core';
import { toText } from '@nx-manifests/helm';
import {
  isChartPart,
  maskedTextsOf,
  renderRelease,
  renderSources,
  type ChartPart,
  type Plan,
} from '@nx-manifests/render';
import { MASK, secretMasker, type ChartSource, type Workspace } from '@nx-manifests/workspace';
import { stableDifferences, type LineDifference } from './line-differences';
import { uncheckedSources, uncheckedSteps, type UncheckedStep } from './unchecked';

/** A random choice between two values gives the same result in all of these renders about 1 time in 500. */
const MAX_RENDERS = 10;
/** Renders must be a second apart to reveal the lines that contain the current time. */
const CLOCK_TICK_MS = 1000;

export interface ResourceDifference {
  /** Such as `Deployment/web`. */
  readonly resource: string;
  readonly source: string;
  readonly lines: readonly LineDifference[];
}

export interface Verification {
  readonly differences: readonly ResourceDifference[];
  /** Set where the chart or its values could not be read, so that nothing was handed to Helm. */
  readonly inputError?: Diagnostic;
  /** Set where an engine refused the app. */
  readonly ourError?: Diagnostic;
  readonly helmError?: Diagnostic;
  /** Set for plain manifests and kustomizations, which Helm has no part in. */
  readonly hasNoChart?: true;
  /** The steps of this render that Helm has no part in, and so cannot check. */
  readonly unchecked: readonly UncheckedStep[];
}

/** Renders a plan's templates with our engine and with the installed Helm. Throws only if there is no Helm. */
export async function verifyPlan(workspace: Workspace, plan: Plan): Promise<Verification> {
  const charts = chartsOf(plan);
  if (!plan.fault && charts.length === 0) return { differences: [], unchecked: [], hasNoChart: true };
  let unchecked: UncheckedStep[] = [];
  const inputError =
    plan.fault ??
    faultOf(
      () =>
        void (unchecked = [
          ...charts.flatMap((part) => uncheckedSteps(workspace, part)),
          ...uncheckedSources(plan),
        ]),
    );
  if (inputError) return { differences: [], inputError, unchecked };

  const ours: (readonly Resource[])[] = [];
  const helms: (readonly Resource[])[] = [];
  const render = (engine: 'builtin' | 'helm', renders: (readonly Resource[])[]): Diagnostic | undefined =>
    faultOf(() => void renders.push(renderSources(workspace, withEngine(plan, engine)).resources));
  for (;;) {
    const ourError = render('builtin', ours);
    const helmError = render('helm', helms);
    if (helmError?.code === 'helm-missing') throw new DiagnosticError(helmError);
    // Any other error means that Helm succeeded and we rejected its output, so it is reported as our error.
    if (helmError && helmError.code !== 'helm-failed')
      return { differences: [], ourError: ourError ?? helmError, unchecked };
    if (ourError || helmError) return { differences: [], ourError, helmError, unchecked };
    const differences = compare(ours, helms, secretMasker(workspace, plan.secretFiles, maskedTextsOf(plan)));
    if (differences.length === 0 || ours.length === MAX_RENDERS) {
      return { differences, ourError: renderRelease(workspace, plan, { mode: 'return' }).error, unchecked };
    }
    if (ours.length === 2) await new Promise((resolve) => setTimeout(resolve, CLOCK_TICK_MS));
  }
}

function chartsOf({ parts }: Plan): ChartPart[] {
  return parts.filter(isChartPart).filter(({ isOverlayOnly }) => !isOverlayOnly);
}

/** The plan's charts alone, since nothing else depends on the engine. */
function withEngine(plan: Plan, engine: ChartSource['engine']): Plan {
  return {
    ...plan,
    release: { ...plan.release, postRenderers: undefined },
    parts: chartsOf(plan).map((part) => ({ ...part, source: { ...part.source, engine } })),
  };
}

function faultOf(action: () => void): Diagnostic | undefined {
  try {
    return void action();
  } catch (error) {
    return diagnosticOf(error);
  }
}

/** Both engines give resources in Helm's order, which pairs them even where their names are random. */
function compare(
  ours: readonly (readonly Resource[])[],
  helms: readonly (readonly Resource[])[],
  mask: (text: string) => string,
): ResourceDifference[] {
  const [first = []] = ours;
  const [firstOfHelm = []] = helms;
  return Array.from({ length: Math.max(first.length, firstOfHelm.length) }).flatMap((_, index) => {
    const pair = [first[index], firstOfHelm[index]];
    if (pair[0]?.text === pair[1]?.text) return [];
    const linesOf = (render: readonly Resource[]): string[] => toText(render[index]?.text ?? '').split('\n');
    const isSecret = pair.some((resource) => resource?.kind === 'Secret');
    const show = (line: string): string => (isSecret ? line.replace(/\S.*/s, MASK) : mask(line));
    const lines = stableDifferences(ours.map(linesOf), helms.map(linesOf)).map((difference) => ({
      line: difference.line,
      ours: difference.ours.map(show),
      helms: difference.helms.map(show),
    }));
    const { kind, name, source } = (pair[0] ?? pair[1])!;
    return lines.length > 0 ? [{ resource: mask(`${kind}/${name}`), source, lines }] : [];
  });
}
