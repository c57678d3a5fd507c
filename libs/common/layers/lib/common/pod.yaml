# A pod template, as the variable `podTemplate`. `pod` is the part of the values that describes it.
$from: [common/names]
$def:
  pod: ${{ values }}
  containerName: ${{ chart.name.lower() }}

  image:
    registry: ${{ nonEmpty(pod.?image.registry).optMap(registry, registry + '/') }}
    repository: ${{ required(pod.image.repository, "value 'image.repository' is required") }}
    tag: >-
      ${{ empty(pod.image.digest)
            ? ':' + string(required(nonEmpty(pod.?image.tag).orValue(chart.appVersion), "value 'image.tag' is required"))
            : nonEmpty(pod.?image.tag).optMap(tag, ':' + string(tag)) }}
    digest: ${{ nonEmpty(pod.?image.digest).optMap(digest, '@' + digest) }}

  container:
    image: ${{ [image.?registry, image.repository, image.?tag, image.?digest].join() }}
    imagePullPolicy: ${{ nonEmpty(pod.?image.pullPolicy) }}
    # A map's variables go by name, as a template's do.
    env: >-
      ${{ nonEmpty(pod.?env).optMap(given,
            type(given) == list ? given : given.keys().sort().transformMapEntry(i, key, {key: given[key]})) }}
    <<: >-
      ${{ pod.pick(['command', 'args', 'envFrom', 'lifecycle', 'resources', 'securityContext',
                    'volumeMounts', 'workingDir']).compact() }}

  podTemplate:
    metadata:
      labels: ${{ merge(pod.?podLabels.stringValues(), selectorLabels) }}
      annotations: ${{ nonEmpty(pod.?podAnnotations.stringValues()) }}
    spec:
      serviceAccountName: ${{ serviceAccountName }}
      securityContext: ${{ nonEmpty(pod.?podSecurityContext) }}
      imagePullSecrets: "${{ nonEmpty(pod.?imagePullSecrets).map(each, {'name': type(each) == map ? each.name : each}) }}"
      containers:
        ${{ containerName }}: ${{ container }}
        <<: '${{ pod.?sidecars.transformMapEntry(i, sidecar, {sidecar.name: sidecar}) }}'
      <<: >-
        ${{ pod.pick(['affinity', 'automountServiceAccountToken', 'initContainers', 'nodeSelector',
                      'priorityClassName', 'terminationGracePeriodSeconds', 'tolerations',
                      'topologySpreadConstraints', 'volumes']).compact() }}
