apiVersion: v1
kind: LimitRange
metadata:
  name: shop
spec:
  limits:
    - type: Container
      defaultRequest: { cpu: 50m, memory: 64Mi }
