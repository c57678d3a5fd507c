$from: [common/metadata]
$def:
  ingress: ${{ default(values.ingress, {}) }}
  service: ${{ default(values.service, {}) }}
  own: ${{ ingress }}
  backend:
    service:
      name: ${{ nameOfService }}
      port:
        number: ${{ default(service.port, 80) }}
$if: '!empty(ingress) && default(ingress.enabled, true)'
apiVersion: networking.k8s.io/v1
kind: Ingress
spec:
  ingressClassName: ${{ nonEmpty(ingress.?className) }}
  tls: ${{ nonEmpty(ingress.?tls) }}
  # A host or a path may be written as a plain string.
  rules: >-
    ${{ required(nonEmpty(ingress.?hosts), "value 'ingress.hosts' is required")
          .map(rule, type(rule) == map ? rule : {'host': rule})
          .map(rule, {
            'host': nonEmpty(rule.?host),
            'http': {'paths': nonEmpty(rule.?paths).orValue(['/'])
              .map(path, type(path) == map ? path : {'path': path})
              .map(path, {
                'path': nonEmpty(path.?path).orValue('/'),
                'pathType': nonEmpty(path.?pathType).orValue('Prefix'),
                'backend': backend})}}) }}
