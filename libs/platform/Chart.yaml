apiVersion: v2
name: platform
description: What every service of the shop has in common.
type: library
version: 1.0.0
annotations:
  # This library's values are the defaults of every app that depends on it.
  nx-manifests/inherit: 'true'
dependencies:
  - name: common
    version: ^1.0.0
    repository: file://../common
