# yaml-language-server: $schema=../../schemas/common-values.schema.json
# In production every service outlives the loss of a node, and is scraped.
replicaCount: 2
podDisruptionBudget:
  maxUnavailable: 1
serviceMonitor:
  path: /metrics
  interval: 30s
