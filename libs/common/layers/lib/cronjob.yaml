$from: [common/job-spec]
$def:
  cronJob: ${{ default(values.cronJob, {}) }}
  job: ${{ cronJob }}
  # Kubernetes refuses a longer name, since it adds 11 characters to name each Job.
  name: ${{ fullname.truncate(52).trimAll('-._') }}
$if: default(cronJob.enabled, true)
apiVersion: batch/v1
kind: CronJob
spec:
  schedule: ${{ required(cronJob.schedule, "value 'cronJob.schedule' is required") }}
  <<: >-
    ${{ cronJob.pick(['concurrencyPolicy', 'failedJobsHistoryLimit', 'startingDeadlineSeconds',
                      'successfulJobsHistoryLimit', 'suspend', 'timeZone']).compact() }}
  jobTemplate:
    metadata:
      labels: ${{ selectorLabels }}
    spec: ${{ jobSpec }}
