import { DiagnosticError, diagnosticOfAny } from '@nx-manifests/core';
import { createPlan } from '@nx-manifests/render';
import { maskDiagnostic, type Release, type Workspace } from '@nx-manifests/workspace';
import { Concealer } from '../compare/concealer';
import { NO_RENDER, renderSide, secretsOf, sharedResults, type SideRender } from '../compare/side-render';
import { unmetNeeds } from './base/archives';
import { missingRemoteCharts } from './base/download';
import { compareRenders } from './compare-renders';
import { hiddenEntry } from './hidden-releases';
import type { Entry, ReleasePair } from './pair-releases';
import type { PairDiff, SideError, SideName } from './report';

const ARCHIVE_ADVICE: Record<SideName, string> = {
  base: 'git does not hold that archive; with --download, diff fetches it for the base alone',
  'work tree': 'run `nx-manifests deps` to download it',
};

/**
 * Renders a pair on both sides and compares. A side that fails is reported, not thrown. For two environments, `base`
 * and `work` are the same workspace.
 */
export function diffPair(base: Workspace, work: Workspace, pair: ReleasePair): PairDiff {
  const unstableResult = sharedResults();
  const errors: SideError[] = [];

  function render(side: SideName, workspace: Workspace, other: Workspace, release?: Release): SideRender {
    if (!release) return NO_RENDER;
    const plan = createPlan(workspace, release);
    const isPast = side === 'base' && base !== work;
    try {
      const [unmet] = plan.fault ? [] : unmetNeeds(workspace, plan, other);
      if (unmet) throw new DiagnosticError({ ...unmet.diagnostic, notes: [ARCHIVE_ADVICE[side]] });
      const rendered = renderSide(workspace, plan, { unstableResult });
      // A warning that is fatal does not stop the base's side, so a change that fixes one can still be compared.
      if (rendered.refusal && !isPast) throw new DiagnosticError(rendered.refusal);
      return rendered;
    } catch (error) {
      const diagnostic = diagnosticOfAny(error);
      const lacksChart =
        isPast && diagnostic.code === 'missing-dependency' && missingRemoteCharts(release).length > 0;
      errors.push({ side, ...diagnostic, ...(lacksChart && { notes: [ARCHIVE_ADVICE.base] }) });
      return { ...NO_RENDER, secrets: secretsOf(workspace, plan) };
    }
  }

  function hidden(
    release: Release | undefined,
    owner: Workspace,
    other: Workspace,
    side: 0 | 1,
  ): Entry | undefined {
    return release && hiddenEntry(release, owner, other, pair.between?.[side]);
  }
  const before = pair.base ?? hidden(pair.work?.release, work, base, 0);
  const after = pair.work ?? hidden(pair.base?.release, base, work, 1);
  const subject = { app: pair.app, environment: pair.environment };
  const unrendered = { ...subject, resources: [], errors };
  if (after?.skipReason !== undefined)
    return { ...unrendered, status: 'skipped', skipReason: after.skipReason };

  const renders = [
    render('base', base, work, before?.release),
    render('work tree', work, base, after?.release),
  ] as const;
  if (errors.length > 0) {
    const { maskMessage } = new Concealer(renders);
    const masked = errors.map((error) => ({ ...maskDiagnostic(error, maskMessage), side: error.side }));
    return { ...unrendered, status: 'failed', errors: masked };
  }
  if (before?.skipReason !== undefined) {
    return { ...unrendered, status: after ? 'unskipped' : 'removed', skipReason: before.skipReason };
  }
  const [from, to] = [before?.release?.environment, after?.release?.environment];
  const resources = compareRenders(...renders, from && to && from !== to ? [from, to] : undefined);
  const status = !before ? 'added' : !after ? 'removed' : resources.length > 0 ? 'changed' : 'unchanged';
  return { ...subject, status, resources, errors };
}
