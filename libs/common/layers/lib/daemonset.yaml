$from: [common/workload]
apiVersion: apps/v1
kind: DaemonSet
spec:
  updateStrategy: ${{ nonEmpty(pod.?updateStrategy) }}
