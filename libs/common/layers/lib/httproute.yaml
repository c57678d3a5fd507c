$from: [common/metadata]
$def:
  httpRoute: ${{ default(values.httpRoute, {}) }}
  service: ${{ default(values.service, {}) }}
  own: ${{ httpRoute }}
  backend:
    name: ${{ nameOfService }}
    port: ${{ default(service.port, 80) }}
$if: '!empty(httpRoute) && default(httpRoute.enabled, true)'
apiVersion: gateway.networking.k8s.io/v1
kind: HTTPRoute
spec:
  parentRefs: ${{ required(nonEmpty(httpRoute.?parentRefs), "value 'httpRoute.parentRefs' is required") }}
  hostnames: ${{ nonEmpty(httpRoute.?hostnames) }}
  # A rule that has no backendRefs leads to the app's Service.
  rules: >-
    ${{ nonEmpty(httpRoute.?rules).orValue([{}])
          .map(rule, 'backendRefs' in rule ? rule : rule.merge({'backendRefs': [backend]})) }}
