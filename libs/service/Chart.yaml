apiVersion: v2
name: service
description: One chart for every back-end service that needs only values of its own.
version: 1.0.0
dependencies:
  - name: platform
    version: ^1.0.0
    repository: file://../platform
