import { toText, type Diagnostic } from '@nx-manifests/helm';
import { diagnosticOf, WorkspaceError } from '../error';
import type { Plan } from '../plan/plan';
import { renderPlan } from '../render/render-plan';
import type { Resource } from '../render/resource';
import { MASK } from '../secrets/masks';
import { secretMasker } from '../secrets/messages';
import type { Workspace } from '../workspace';
import { stableDifferences, type LineDifference } from './line-differences';

/** A choice between two values looks fixed after this many renders once in five hundred times. */
const MAX_RENDERS = 10;
/** A later render must fall into another second, for lines that show the clock to vary. */
const CLOCK_TICK_MS = 1000;

export interface ResourceDifference {
  /** Such as `Deployment/web`. */
  readonly resource: string;
  readonly source: string;
  readonly lines: readonly LineDifference[];
}

export interface Verification {
  readonly differences: readonly ResourceDifference[];
  /** Set where an engine refused the app. */
  readonly ourError?: Diagnostic;
  readonly helmError?: Diagnostic;
}

/** Renders a plan with our engine and with the installed Helm. Throws only if there is no Helm. */
export async function verifyPlan(workspace: Workspace, plan: Plan): Promise<Verification> {
  const ours: (readonly Resource[])[] = [];
  const helms: (readonly Resource[])[] = [];
  const render = (engine: 'builtin' | 'helm', renders: (readonly Resource[])[]): Diagnostic | undefined => {
    try {
      return void renders.push(renderPlan(workspace, plan, { engine }).resources);
    } catch (error) {
      const diagnostic = diagnosticOf(error);
      if (diagnostic.code === 'helm-missing') throw new WorkspaceError(diagnostic);
      return diagnostic;
    }
  };

  for (;;) {
    const ourError = render('builtin', ours);
    const helmError = render('helm', helms);
    if (ourError || helmError) return { differences: [], ourError, helmError };
    const differences = compare(ours, helms, secretMasker(workspace, plan.secretFiles));
    if (differences.length === 0 || ours.length === MAX_RENDERS) return { differences };
    if (ours.length === 2) await new Promise((resolve) => setTimeout(resolve, CLOCK_TICK_MS));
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
