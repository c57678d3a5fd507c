$from: [common/workload]
apiVersion: apps/v1
kind: Deployment
spec:
  replicas: ${{ replicas }}
  <<: ${{ pod.pick(['strategy', 'progressDeadlineSeconds']).compact() }}
