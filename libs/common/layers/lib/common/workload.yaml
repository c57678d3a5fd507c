# What a Deployment, a StatefulSet and a DaemonSet have alike: pods that keep running.
$from: [common/metadata, common/pod]
$def:
  own: ${{ pod }}
  autoscaling: ${{ default(values.autoscaling, {}) }}
  # An autoscaler owns the count: setting it here too would reset it at every deployment.
  replicas: '${{ default(autoscaling.enabled, false) ? optional.none() : default(pod.replicaCount, 1) }}'
  container:
    ports: "${{ nonEmpty(default(pod.ports, [{'name': 'http', 'containerPort': default(pod.containerPort, 80)}])) }}"
    <<: ${{ pod.pick(['startupProbe', 'livenessProbe', 'readinessProbe']).compact() }}
spec:
  <<: ${{ pod.pick(['minReadySeconds', 'revisionHistoryLimit']).compact() }}
  selector:
    matchLabels: ${{ selectorLabels }}
  template: ${{ podTemplate }}
