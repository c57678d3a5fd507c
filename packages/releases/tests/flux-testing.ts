import { formatDiagnostic } from '@nx-manifests/core';
import { Workspace } from '@nx-manifests/workspace';
import { chart, writeWorkspace, type Files } from '@nx-manifests/workspace/testing';
import { stringify } from 'yaml';
import { catalogOf } from '../src/catalog';
import { VALUES_TEMPLATE } from '../src/testing';

export const OWN = { kind: 'GitRepository', name: 'flux-system' };

export function resource(
  apiVersion: string,
  kind: string,
  name: string,
  fields: object,
  metadata: object = {},
): string {
  return `---\n${stringify({ apiVersion, kind, metadata: { name, namespace: 'flux-system', ...metadata }, ...fields })}`;
}

export function kustomization(name: string, spec: object = {}): string {
  return resource('kustomize.toolkit.fluxcd.io/v1', 'Kustomization', name, {
    spec: { path: `./${name}`, sourceRef: OWN, ...spec },
  });
}

export function helmRelease(name: string, spec: object = {}, metadata: object = {}): string {
  const own = 'chartRef' in spec ? {} : { chart: { spec: { chart: 'charts/web', sourceRef: OWN } } };
  return resource('helm.toolkit.fluxcd.io/v2', 'HelmRelease', name, { spec: { ...own, ...spec } }, metadata);
}

export function config(name: string, data: object = {}, metadata: object = {}): string {
  return resource('v1', 'ConfigMap', name, { data }, metadata);
}

export function secret(name: string, stringData: object, more: object = {}): string {
  return resource('v1', 'Secret', name, { stringData, ...more });
}

export function from(kind: string, name: string, more: object = {}): object {
  return { kind, name, ...more };
}

export const DECRYPTS = { decryption: { provider: 'sops' } };

export function source(kind: string, name: string, spec: object): string {
  return resource('source.toolkit.fluxcd.io/v1', kind, name, { spec });
}

/** A repository whose root is `cluster`, and the chart `charts/web`, which prints its values. */
export function repository(files: Files, settings: object = {}) {
  const root = writeWorkspace({
    'nx-manifests.yaml': stringify({ releases: [{ flux: 'cluster', ...settings }] }),
    'charts/web/Chart.yaml': chart('web'),
    'charts/web/templates/values.yaml': VALUES_TEMPLATE,
    ...files,
  });
  const { releases, skipped, variables } = catalogOf(new Workspace(root));
  const summary = [
    ...releases.map(({ name, fault }) => (fault ? `${name}: ${formatDiagnostic(fault)}` : name)),
    ...skipped.map(({ name, reason }) => `${name} skipped: ${reason}`),
  ];
  return {
    root,
    summary,
    variables,
    release: (name: string) => releases.find((each) => each.name === name)!,
  };
}
