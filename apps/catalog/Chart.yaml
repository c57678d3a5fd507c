apiVersion: v2
name: catalog
description: The product API, written only in layers.
version: 1.0.0
appVersion: 2.14.0
dependencies:
  - name: platform
    version: ^1.0.0
    repository: file://../../libs/platform
