# Whether a job's pods get a name label of their own, and which.
$from: [common/names]
$def:
  jobAppName: ${{ appName.truncate(59).trimAll('-._') }}-job
  # A document cannot see which others there are, only their values. An app without one may keep anything under its key.
  configuredKeys: >-
    ${{ ['job', 'cronJob', 'networkPolicy', 'podDisruptionBudget', 'service'].filter(key,
          key in values && type(values[key]) == map && !empty(values[key]) && default(values[key].enabled, true)) }}
  jobsAreInValues: ${{ 'job' in configuredKeys || 'cronJob' in configuredKeys }}
  # A Service sends them traffic, unless it finds its pods' port by name: a job's container has no ports.
  serviceReachesJobs: >-
    ${{ 'service' in configuredKeys && (type(default(values.service.targetPort, '')) != string
          || !empty(values.service.extraPorts) || default(values.service.clusterIP, '') == 'None') }}
  # A disruption budget would count them, and block drains. A document with its own appName is apart already.
  jobsAreApart: ${{ appName == validLabels.name && (serviceReachesJobs || 'podDisruptionBudget' in configuredKeys) }}
