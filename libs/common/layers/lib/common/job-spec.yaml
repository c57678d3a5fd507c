# The variable `jobSpec`, for a pod that runs to its end. `job` is the part of the values that describes it.
$from: [common/metadata, common/pod, common/job-pods]
$def:
  own: ${{ job }}
  container:
    command: !replace ${{ nonEmpty(job.?command) }}
    # The pod's arguments are not meant for another command.
    args: !replace '${{ empty(job.command) ? nonEmpty(job.?args) : nonEmpty(job.?args).orValue(null) }}'
  podTemplate:
    metadata:
      $if: jobsAreApart
      labels:
        app.kubernetes.io/name: >-
          ${{ required(jobsAreInValues || !('networkPolicy' in configuredKeys) ? jobAppName : null,
                "the network policy would not cover this job's pods: set the value 'job.enabled' or 'cronJob.enabled' to true") }}
    spec:
      serviceAccountName: ${{ nonEmpty(job.?serviceAccountName).optMap(account, string(account)) }}
      restartPolicy: ${{ default(job.restartPolicy, 'OnFailure') }}
  jobSpec:
    <<: >-
      ${{ job.pick(['activeDeadlineSeconds', 'backoffLimit', 'completions', 'parallelism',
                    'ttlSecondsAfterFinished']).compact() }}
    template: ${{ podTemplate }}
