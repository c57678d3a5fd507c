# yaml-language-server: $schema=../../schemas/common-values.schema.json
autoscaling:
  enabled: true
  minReplicas: 3
  maxReplicas: 12
  cpuUtilizationPercentage: 70
resources:
  requests: { cpu: 250m, memory: 512Mi }
  limits: { memory: 512Mi }
ingress:
  hosts: [shop.example.com]
  tls:
    - secretName: storefront-tls
      hosts: [shop.example.com]

features:
  newCheckout: false
