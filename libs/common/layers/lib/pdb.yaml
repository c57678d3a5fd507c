$from: [common/metadata]
$def:
  podDisruptionBudget: ${{ default(values.podDisruptionBudget, {}) }}
  own: ${{ podDisruptionBudget }}
  limits: ${{ podDisruptionBudget.pick(['minAvailable', 'maxUnavailable']).compact() }}
$if: '!empty(podDisruptionBudget) && default(podDisruptionBudget.enabled, true)'
apiVersion: policy/v1
kind: PodDisruptionBudget
spec:
  <<: >-
    ${{ required(size(limits) == 1 ? limits : null,
          "exactly one of the values 'podDisruptionBudget.minAvailable' and 'podDisruptionBudget.maxUnavailable' is required") }}
  unhealthyPodEvictionPolicy: ${{ nonEmpty(podDisruptionBudget.?unhealthyPodEvictionPolicy) }}
  selector:
    matchLabels: ${{ selectorLabels }}
