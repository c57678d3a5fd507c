apiVersion: v2
name: common
description: Kubernetes resources as named templates and as parents for layers, both from the same values.
type: library
version: 1.0.0
annotations:
  # By this the generators find the library, wherever it is moved.
  nx-manifests/starter: common
