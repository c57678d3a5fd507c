apiVersion: v2
name: storefront
description: The shop's web front end, written in Helm templates.
version: 1.0.0
appVersion: 3.8.1
dependencies:
  - name: platform
    version: ^1.0.0
    repository: file://../../libs/platform
