# yaml-language-server: $schema=../../schemas/common-values.schema.json
fullnameOverride: catalog
team: search
image:
  repository: catalog
