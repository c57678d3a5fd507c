import { DiagnosticError, diagnosticOfAny } from '@nx-manifests/core';
import type { Plan } from '@nx-manifests/render';
import { maskDiagnostic, type Workspace } from '@nx-manifests/workspace';
import { Concealer } from '../compare/concealer';
import { NO_RENDER, renderSide, secretsOf, sharedResults, type SideRender } from '../compare/side-render';
import { unmetNeeds } from './base/archives';
import { compareRenders } from './compare-renders';
import type { PlanPair } from './pair-plans';
import type { PairDiff, SideError, SideName } from './report';

const ARCHIVE_ADVICE: Record<SideName, string> = {
  base: 'git does not hold that archive; with --download, diff fetches it for the base alone',
  'work tree': 'run `nx-manifests deps` to download it',
};

/** Renders a pair on both sides and compares. A side that fails is reported, not thrown. */
export function diffPair(base: Workspace, work: Workspace, pair: PlanPair): PairDiff {
  const unstableResult = sharedResults();
  const errors: SideError[] = [];

  function render(side: SideName, workspace: Workspace, other: Workspace, plan?: Plan): SideRender {
    if (!plan) return NO_RENDER;
    try {
      const [unmet] = unmetNeeds(workspace, plan, other);
      if (unmet) throw new DiagnosticError({ ...unmet.diagnostic, notes: [ARCHIVE_ADVICE[side]] });
      const rendered = renderSide(workspace, plan, { unstableResult });
      // A warning that is fatal stops only the work tree's side, so a change that fixes one can still be
      // compared.
      if (rendered.refusal && side === 'work tree') throw new DiagnosticError(rendered.refusal);
      return rendered;
    } catch (error) {
      errors.push({ side, ...diagnosticOfAny(error) });
      return { ...NO_RENDER, secrets: secretsOf(workspace, plan) };
    }
  }

  const renders = [
    render('base', base, work, pair.base),
    render('work tree', work, base, pair.work),
  ] as const;
  const subject = { app: pair.app, environment: pair.environment };
  if (errors.length > 0) {
    const { maskText } = new Concealer(renders);
    const masked = errors.map((error) => ({ ...maskDiagnostic(error, maskText), side: error.side }));
    return { ...subject, status: 'failed', resources: [], errors: masked };
  }
  const resources = compareRenders(...renders);
  const status = !pair.base
    ? 'added'
    : !pair.work
      ? 'removed'
      : resources.length > 0
        ? 'changed'
        : 'unchanged';
  return { ...subject, status, resources, errors };
}
