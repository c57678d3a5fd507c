import { formatDiagnostic } from '@nx-manifests/core';
import { Workspace } from '@nx-manifests/workspace';
import { chart, writeWorkspace, type Files } from '@nx-manifests/workspace/testing';
import { stringify } from 'yaml';
import { catalogOf, type Catalog } from '../src/catalog';
import { VALUES_TEMPLATE } from '../src/testing';

export const REPO = 'https://git.example.com/team/deploy';

export const WEB: Files = { 'web/Chart.yaml': chart('web'), 'web/templates/values.yaml': VALUES_TEMPLATE };

export function settings(root: object = {}, others: object = {}): Files {
  return {
    'nx-manifests.yaml': stringify({ releases: [{ argocd: 'argo', repository: REPO, ...root }], ...others }),
  };
}

/** An Application's text. With no `source`, `spec` gives the sources. */
export function application(name: string, source?: object, spec: object = {}): string {
  return stringify({
    apiVersion: 'argoproj.io/v1alpha1',
    kind: 'Application',
    metadata: { name },
    spec: { destination: { namespace: 'shop' }, source: source && { repoURL: REPO, ...source }, ...spec },
  });
}

/** A workspace whose only Application deploys the chart `web`. */
export function deploying(source: object, files: Files = {}): Files {
  return { ...settings(), ...WEB, 'argo/web.yaml': application('web', { path: 'web', ...source }), ...files };
}

export function catalogIn(files: Files): Catalog {
  return catalogOf(new Workspace(writeWorkspace(files)));
}

/** One line for each release, with its fault or the reason to skip it. */
export function summary(files: Files): string[] {
  const { releases, skipped } = catalogIn(files);
  return [
    ...releases.map(
      ({ environment, name, fault }) =>
        `${environment}/${name}${fault ? `: ${formatDiagnostic(fault)}` : ''}`,
    ),
    ...skipped.map(({ environment, name, reason }) => `${environment}/${name} skipped: ${reason}`),
  ];
}
