import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { writeFiles } from '../write-files';

export const ENVIRONMENTS = ['dev', 'staging', 'prod'];

export type Style = 'templates' | 'layers';

export function appNames(count: number): string[] {
  return Array.from({ length: count }, (_, index) => `app-${String(index + 1).padStart(4, '0')}`);
}

/** Small apps on `libs/common`: five resources each, and seven in prod. Both styles give the same ones. */
export function generateWorkspace(root: string, count: number, style: Style): string {
  cpSync('libs/common', join(root, 'libs/common'), { recursive: true });
  const environments = Object.fromEntries(ENVIRONMENTS.map((name) => [name, { namespace: name }]));
  writeFiles(root, { 'nx-manifests.yaml': { environments }, '.gitignore': 'node_modules\n.nx\ndist\n' });
  for (const name of ENVIRONMENTS)
    writeFiles(root, { [`env/${name}/values.yaml`]: { global: { stage: name } } });
  appNames(count).forEach((name, index) => {
    const dependencies = [{ name: 'common', version: '^1.0.0', repository: 'file://../../libs/common' }];
    writeFiles(join(root, 'apps', name), {
      'Chart.yaml': { apiVersion: 'v2', name, version: '1.0.0', appVersion: `1.${index}.0`, dependencies },
      ...valuesFiles(name, index),
      ...(style === 'templates' ? templates(name) : layers(name)),
    });
  });
  return root;
}

function valuesFiles(name: string, index: number): Record<string, object> {
  const ingress = (domain: string): object => ({
    enabled: true,
    hosts: [{ host: `${name}.${domain}`, paths: [{ path: '/', pathType: 'Prefix' }] }],
  });
  return {
    'values.yaml': {
      image: { repository: `registry.example.com/${name}` },
      containerPort: 8000 + index,
      readinessProbe: { httpGet: { path: '/ready', port: 'http' } },
      resources: { requests: { cpu: '50m', memory: '128Mi' }, limits: { memory: '256Mi' } },
      securityContext: { runAsNonRoot: true, capabilities: { drop: ['ALL'] } },
      serviceAccount: { create: true },
      logLevel: 'info',
    },
    'values-dev.yaml': { logLevel: 'debug', ingress: ingress('dev.example.com') },
    'values-staging.yaml': { replicaCount: 2, ingress: ingress('staging.example.com') },
    'values-prod.yaml': {
      ingress: ingress('example.com'),
      autoscaling: { enabled: true, minReplicas: 3, maxReplicas: 10 + (index % 7) },
      podDisruptionBudget: { maxUnavailable: 1 },
    },
  };
}

function templates(name: string): Record<string, string> {
  const plain = ['service', 'serviceAccount', 'ingress', 'hpa', 'pdb'].map((resource) => [
    `templates/${resource.toLowerCase()}.yaml`,
    `{{- include "common.${resource}" . }}\n`,
  ]);
  const overridden = (resource: string, overrides: string): string =>
    `{{- include "common.${resource}" (list . "${name}.${resource}") }}\n{{- define "${name}.${resource}" -}}\n${overrides}{{- end }}\n`;
  return {
    ...Object.fromEntries(plain),
    'templates/deployment.yaml': overridden(
      'deployment',
      `metadata:\n  labels:\n    stage: {{ .Values.global.stage }}\n`,
    ),
    'templates/configmap.yaml': overridden(
      'configMap',
      `data:\n  SERVICE: ${name}\n  LOG_LEVEL: {{ .Values.logLevel }}\n`,
    ),
  };
}

function layers(name: string): Record<string, string> {
  const plain = ['service', 'serviceaccount', 'ingress', 'hpa', 'pdb'].map((parent) => [
    `layers/${parent}.yaml`,
    `$from: [${parent}]\n`,
  ]);
  return {
    ...Object.fromEntries(plain),
    'layers/deployment.yaml':
      '$from: [deployment]\nmetadata:\n  labels:\n    stage: ${{ values.global.stage }}\n',
    'layers/configmap.yaml': `$from: [configmap]\ndata:\n  SERVICE: ${name}\n  LOG_LEVEL: \${{ values.logLevel }}\n`,
  };
}
