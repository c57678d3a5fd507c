import { unlessFaulty, type Diagnostic } from '@nx-manifests/core';
import type { Workspace } from '@nx-manifests/workspace';
import { ancestorsOfApplied, fieldsOf, namespaceOf, titleOf, type Applied } from './applied';

/** For a Kustomization that is declared by one of its own descendants. */
export function nestingFault(workspace: Workspace, applied: Applied): Diagnostic {
  const above = ancestorsOfApplied(applied);
  const length = above.findIndex((each) => titleOf(each) === titleOf(applied)) + 1;
  const names = [applied, ...above.slice(0, length)].reverse().map(({ resource }) => resource.name);
  return {
    code: 'declaration-cycle',
    message:
      length > 0
        ? `Kustomizations apply each other: ${names.join(' -> ')}`
        : 'Kustomizations are nested without end',
    location: fieldsOf(workspace, applied).location,
  };
}

/** Those that wait for themselves through `dependsOn`, which Flux would never apply, each with the others on its way. */
export function waitingCycles(workspace: Workspace, all: readonly Applied[]): Map<Applied, Applied[]> {
  const byTitle = new Map(all.map((each) => [titleOf(each), each]));
  const awaitedBy = (applied: Applied): Applied[] =>
    unlessFaulty(() =>
      fieldsOf(workspace, applied)
        .get('spec')
        .get('dependsOn')
        .items()
        .flatMap((item) => {
          const namespace = item.get('namespace').text() || namespaceOf(applied);
          return byTitle.get(`${applied.resource.kind} ${namespace}/${item.get('name').text()}`) ?? [];
        }),
    ) ?? [];
  const cycles = new Map<Applied, Applied[]>();
  const done = new Set<Applied>();
  const path: Applied[] = [];
  function visit(applied: Applied): void {
    if (path.includes(applied)) {
      const cycle = path.slice(path.indexOf(applied));
      cycle.forEach((each, index) => cycles.set(each, [...cycle.slice(index), ...cycle.slice(0, index + 1)]));
    } else if (!done.has(applied)) {
      done.add(applied);
      path.push(applied);
      awaitedBy(applied).forEach(visit);
      path.pop();
    }
  }
  all.forEach(visit);
  return cycles;
}

export function waitingFault(workspace: Workspace, cycle: readonly Applied[]): Diagnostic {
  return {
    code: 'declaration-cycle',
    message: `'dependsOn' makes a cycle: ${cycle.map(({ resource }) => resource.name).join(' -> ')}`,
    location: fieldsOf(workspace, cycle[0]!).get('spec').get('dependsOn').location,
  };
}
