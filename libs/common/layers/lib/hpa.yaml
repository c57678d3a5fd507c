$from: [common/metadata]
$def:
  autoscaling: ${{ default(values.autoscaling, {}) }}
  own: ${{ autoscaling }}
  utilization:
    cpu: ${{ autoscaling.?cpuUtilizationPercentage }}
    memory: ${{ autoscaling.?memoryUtilizationPercentage }}
  metrics:
    - <<: >-
        ${{ utilization.keys().filter(key, utilization[key] != 0).map(key, {'type': 'Resource', 'resource': {
              'name': key, 'target': {'type': 'Utilization', 'averageUtilization': utilization[key]}}}) }}
    - <<: ${{ autoscaling.?metrics }}
$if: autoscaling.?enabled
apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
spec:
  scaleTargetRef:
    apiVersion: apps/v1
    kind: ${{ default(autoscaling.targetKind, 'Deployment') }}
    name: "${{ default(autoscaling.targetKind, '') == 'StatefulSet' ? nameOfStatefulSet : fullname }}"
  maxReplicas: ${{ required(autoscaling.maxReplicas, "value 'autoscaling.maxReplicas' is required") }}
  <<: ${{ autoscaling.pick(['minReplicas', 'behavior']).compact() }}
  metrics: ${{ nonEmpty(metrics) }}
