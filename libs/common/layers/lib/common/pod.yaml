# A pod template, as the variable `podTemplate`. `pod` is the part of the values that describes it.
$from: [common/names]
$def:
  pod: ${{ values }}
  containerName: >-
    ${{ cel.bind(text, chart.name.lower(),
          text.trimAll(dnsCharacters) == '' ? text : text.split('').map(c, dnsCharacters.contains(c) ? c : '-').join()
        ).truncate(63).trimAll('-') }}

  uncheckedTag: >-
    ${{ empty(pod.image.digest)
          ? string(required(nonEmpty(pod.?image.tag).orValue(chart.appVersion), "value 'image.tag' is required"))
          : string(default(pod.image.tag, '')).split('@')[0] }}
  image:
    registry: ${{ nonEmpty(pod.?image.registry).optMap(registry, registry + '/') }}
    repository: ${{ required(pod.image.repository, "value 'image.repository' is required") }}
    tag: >-
      ${{ nonEmpty(uncheckedTag).optMap(tag, ':' + required(
            tag.split('@')[0].lower().trimAll(dnsCharacters + '._') == '' || tag.contains('$') ? tag : null,
            "'" + tag + "' cannot be an image's tag: set the value 'image.tag' (by default the chart's appVersion) to letters, digits, '_', '.' and '-'")) }}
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
        <<: >-
          ${{ pod.?sidecars.transformMapEntry(i, sidecar, {required(
                !empty(sidecar.name) && sidecar.name != containerName
                  && pod.sidecars.exists_one(other, default(other.name, '') == sidecar.name) ? sidecar.name : null,
                "each item of the value 'sidecars' needs a name of its own, other than '" + containerName + "'"): sidecar}) }}
      <<: >-
        ${{ pod.pick(['affinity', 'automountServiceAccountToken', 'initContainers', 'nodeSelector',
                      'priorityClassName', 'terminationGracePeriodSeconds', 'tolerations',
                      'topologySpreadConstraints', 'volumes']).compact() }}
