# The app's names and labels, as variables. They are those of the named templates.
$def:
  appName: >-
    ${{ [values.?global.namePrefix, values.?namePrefix,
         nonEmpty(values.?nameOverride).orValue(chart.name),
         values.?nameSuffix, values.?global.nameSuffix].join().lower().truncate(63).trimAll('-._') }}
  fullname: >-
    ${{ [values.?global.fullnamePrefix, values.?fullnamePrefix,
         nonEmpty(values.?fullnameOverride).orValue(release.name + '-' + chart.name),
         values.?fullnameSuffix, values.?global.fullnameSuffix].join().lower().truncate(63).trimAll('-._') }}

  selectorLabels:
    app.kubernetes.io/instance: ${{ release.name }}
    app.kubernetes.io/name: ${{ appName }}
  standardLabels:
    <<: ${{ selectorLabels }}
    app.kubernetes.io/managed-by: ${{ release.service }}
    app.kubernetes.io/version: ${{ nonEmpty(chart.appVersion).replace('+', '_').truncate(63).trimAll('-._') }}
    helm.sh/chart: ${{ (chart.name + '-' + chart.version).replace('+', '_').truncate(63).trimAll('-._') }}

  serviceAccount: ${{ default(values.serviceAccount, {}) }}
  serviceAccountName: >-
    ${{ string(nonEmpty(serviceAccount.?name).orValue(default(serviceAccount.create, false) ? fullname : 'default')) }}
