# yaml-language-server: $schema=../../schemas/common-values.schema.json
image:
  registry: registry.example.com/shop
containerPort: 8080
readinessProbe:
  httpGet: { path: /ready, port: http }
livenessProbe:
  httpGet: { path: /live, port: http }
resources:
  requests: { cpu: 50m, memory: 128Mi }
  limits: { memory: 256Mi }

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
