apiVersion: v1
kind: ResourceQuota
metadata:
  name: shop
spec:
  hard:
    services.loadbalancers: '0'
