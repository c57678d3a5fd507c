$from: [common/job-spec]
$def:
  job: ${{ default(values.job, {}) }}
$if: default(job.enabled, true)
apiVersion: batch/v1
kind: Job
spec:
  suspend: ${{ job.?suspend }}
  <<: ${{ jobSpec }}
