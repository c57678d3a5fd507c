# The app's names and labels, as variables. They are those of the named templates.
$def:
  # The texts that names and labels are made from.
  rawLabels:
    name: >-
      ${{ [values.?global.namePrefix, values.?namePrefix,
           nonEmpty(values.?nameOverride).orValue(chart.name),
           values.?nameSuffix, values.?global.nameSuffix].join().lower() }}
    # An image's digest after the version does not fit in a label.
    version: ${{ nonEmpty(chart.appVersion).optMap(version, version.split('@sha')[0]) }}
    chart: ${{ chart.name + '-' + chart.version }}
  rawFullname: >-
    ${{ [values.?global.fullnamePrefix, values.?fullnamePrefix,
         nonEmpty(values.?fullnameOverride).orValue(release.name + '-' + chart.name),
         values.?fullnameSuffix, values.?global.fullnameSuffix].join().lower() }}

  # A text that is valid stays as it is. One with a ${variable} is only cut, since Flux or envsubst has yet to fill it in.
  # trimAll leaves nothing of a text that has only the listed characters, and is quicker than a pattern.
  dnsCharacters: abcdefghijklmnopqrstuvwxyz0123456789-
  validLabels: >-
    ${{ rawLabels.transformMap(key, text,
          (text.trimAll(dnsCharacters + '._') == '' || text.contains('${')
            ? text.replace('+', '_')
            : text.split('').map(c, (dnsCharacters + dnsCharacters.upper() + '.').contains(c) ? c : '_').join()
          ).truncate(63).trimAll('-._')) }}
  appName: ${{ validLabels.name }}
  fullname: >-
    ${{ cel.bind(cut, rawFullname.truncate(63).trimAll('-._'),
          cut.trimAll(dnsCharacters) == '' || cut.contains('${') || !cut.matches('[^a-z0-9.-]|[.-][.]|[.]-')
            ? cut
            : rawFullname.split('').map(c, dnsCharacters.contains(c) ? c : '-').join().truncate(63).trimAll('-')) }}
  # Kubernetes refuses a Service whose name has a dot or starts with a digit.
  nameOfService: >-
    ${{ ('0123456789'.contains(fullname.truncate(1)) ? 'svc-' + fullname : fullname)
          .replace('.', '-').truncate(63).trimAll('-') }}
  # Its pods' host names cannot have a dot, and one of their labels is this name plus 11 characters.
  nameOfStatefulSet: ${{ fullname.replace('.', '-').truncate(52).trimAll('-') }}

  selectorLabels:
    app.kubernetes.io/instance: ${{ release.name }}
    app.kubernetes.io/name: ${{ appName }}
  standardLabels:
    <<: ${{ selectorLabels }}
    app.kubernetes.io/managed-by: ${{ release.service }}
    app.kubernetes.io/version: ${{ validLabels.?version }}
    helm.sh/chart: ${{ validLabels.chart }}

  serviceAccount: ${{ default(values.serviceAccount, {}) }}
  serviceAccountName: >-
    ${{ string(nonEmpty(serviceAccount.?name).orValue(default(serviceAccount.create, false) ? fullname : 'default')) }}
