# What a Deployment, a StatefulSet and a DaemonSet have alike: pods that keep running.
$from: [common/metadata, common/pod]
$def:
  own: ${{ pod }}
  autoscaling: ${{ default(values.autoscaling, {}) }}
  # An autoscaler owns the count: setting it here too would reset it at every deployment.
  replicas: '${{ default(autoscaling.enabled, false) ? optional.none() : default(pod.replicaCount, 1) }}'
  container:
    ports: >-
      ${{ !has(pod.ports) || pod.ports == null
            ? [{'name': 'http', 'containerPort': default(pod.containerPort, 80)}]
            : type(pod.ports) != list ? nonEmpty(pod.ports) : nonEmpty(pod.ports).map(port,
                empty(port.name) ? port : cel.bind(text, string(port.name), required(
                  size(text) <= 15 && !text.matches('[^a-z0-9-]|^-|--|-$|^[^a-z]*$') ? port : null,
                  "value 'ports' has the name '" + text + "', but a port's name is up to 15 lower-case letters, digits and inner hyphens, with at least one letter"))) }}
    <<: ${{ pod.pick(['startupProbe', 'livenessProbe', 'readinessProbe']).compact() }}
spec:
  <<: ${{ pod.pick(['minReadySeconds', 'revisionHistoryLimit']).compact() }}
  selector:
    matchLabels: ${{ selectorLabels }}
  template: ${{ podTemplate }}
