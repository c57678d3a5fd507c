import type { Files, NewProject } from '../shared/new-project';
import { scalar, schemaComment } from '../shared/yaml-text';

/** Each resource's template and parent. The Deployment comes first. */
const RESOURCES = ['deployment', 'service', 'serviceAccount', 'ingress', 'hpa', 'pdb'];

/** A web server that runs as it is, under Kubernetes' restricted pod security standard. */
export function valuesFile({ name, directory }: NewProject, isChartless: boolean): string {
  return `${schemaComment(directory, 'common-values')}# An environment's changes go beside this file, as in values-prod.yaml.
${isChartless ? `nameOverride: ${scalar(name)}\n` : ''}fullnameOverride: ${scalar(name)}

# Replace this placeholder, and the port and probe paths, with your own.
image:
  repository: nginxinc/nginx-unprivileged
  tag: '1.28'
containerPort: 8080
readinessProbe:
  httpGet: { path: /, port: http }
livenessProbe:
  httpGet: { path: /, port: http }

resources:
  requests: { cpu: 50m, memory: 64Mi }
  limits: { memory: 128Mi }

# No root, no privileges, no API token, and only /tmp to write to.
serviceAccount:
  create: true
automountServiceAccountToken: false
podSecurityContext:
  runAsNonRoot: true
  runAsUser: 10001
  seccompProfile: { type: RuntimeDefault }
securityContext:
  allowPrivilegeEscalation: false
  readOnlyRootFilesystem: true
  capabilities: { drop: [ALL] }
volumes:
  - { name: tmp, emptyDir: {} }
volumeMounts:
  - { name: tmp, mountPath: /tmp }

# Each of these adds a resource:
# ingress: { hosts: [${name}.example.com] }
# autoscaling: { enabled: true, maxReplicas: 5, cpuUtilizationPercentage: 70 }
# podDisruptionBudget: { maxUnavailable: 1 }
`;
}

export function templateFiles(chart: string): Files {
  const others = RESOURCES.slice(1).map((resource) => `{{ include "common.${resource}" . }}\n`);
  return {
    'templates/deployment.yaml': `{{- include "common.deployment" (list . "${chart}.deployment") }}

{{- define "${chart}.deployment" -}}
# What values cannot say goes here, and is merged over the Deployment. For example:
# spec:
#   paused: true
{{- end }}
`,
    'templates/resources.yaml': `{{- /* Values switch the Ingress, the autoscaler and the disruption budget on. */ -}}\n${others.join('---\n')}`,
  };
}

export function layerFiles(chart: string): Files {
  const others = RESOURCES.slice(1).map((resource) => `$from: [${resource.toLowerCase()}]\n`);
  return {
    'layers/deployment.yaml': `$from: [deployment]
# What values cannot say goes here, and is merged over the Deployment. For example:
# spec:
#   template:
#     spec:
#       containers:
#         ${chart}:
#           env:
#             ENVIRONMENT: \${{ env }}
`,
    'layers/resources.yaml': `# Values switch the Ingress, the autoscaler and the disruption budget on.\n${others.join('---\n')}`,
  };
}
