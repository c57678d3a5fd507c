# yaml-language-server: $schema=../../schemas/common-values.schema.json
replicaCount: 4
