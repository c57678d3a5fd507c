# yaml-language-server: $schema=schemas/nx-manifests.schema.json
# The example: a small shop in apps/, on the libraries in libs/.
exclude: [e2e, packages, tools]
environments:
  dev:
    namespace: shop-dev
  staging:
    namespace: shop-staging
  prod:
    namespace: shop
    kubeVersion: '1.33.0'
    apiVersions: [monitoring.coreos.com/v1]
