# The variable `jobSpec`, for a pod that runs to its end. `job` is the part of the values that describes it.
$from: [common/metadata, common/pod]
$def:
  own: ${{ job }}
  container:
    command: !replace ${{ nonEmpty(job.?command) }}
    # The pod's arguments are not meant for another command.
    args: !replace '${{ empty(job.command) ? nonEmpty(job.?args) : nonEmpty(job.?args).orValue(null) }}'
  podTemplate:
    spec:
      restartPolicy: ${{ default(job.restartPolicy, 'OnFailure') }}
  jobSpec:
    <<: >-
      ${{ job.pick(['activeDeadlineSeconds', 'backoffLimit', 'completions', 'parallelism',
                    'ttlSecondsAfterFinished']).compact() }}
    template: ${{ podTemplate }}
