# yaml-language-server: $schema=../../schemas/nx-manifests.schema.json
# Plain YAML, with no chart. The layer beside it reads `pods`.
directory: manifests
set: { pods: 20 }
environments:
  dev: {}
  staging: {}
  prod:
    set: { pods: 100 }
