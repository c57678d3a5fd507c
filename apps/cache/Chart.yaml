apiVersion: v2
name: cache
description: The catalog's cache. A plain Helm chart that uses no library.
version: 1.0.0
appVersion: 8.1.3
