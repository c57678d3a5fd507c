$from: [common/job-spec]
$def:
  job: ${{ default(values.job, {}) }}
  hooksOf: >-
    ${{ {'job': job, 'account': serviceAccount}.transformMap(key, part, [nonEmpty(part.?hook)
          .or(part.?annotations[?'helm.sh/hook']).or(values.?commonAnnotations[?'helm.sh/hook'])].flatten().join(',')) }}
  # The hooks at which this Job would run while the app's account does not exist.
  hooksWithNoAccount: >-
    ${{ ['pre-install', 'post-delete'].filter(hook,
          default(serviceAccount.create, false) && hooksOf.job.contains(hook) && !hooksOf.account.contains(hook)
            && podTemplate.spec.serviceAccountName == string(nonEmpty(serviceAccount.?name).orValue(fullname))) }}
$if: default(job.enabled, true)
apiVersion: batch/v1
kind: Job
spec:
  suspend: ${{ job.?suspend }}
  <<: >-
    ${{ empty(hooksWithNoAccount) ? jobSpec : required(null,
          "the app's account does not exist when a " + hooksWithNoAccount[0]
            + " Job runs: set the value 'job.serviceAccountName' to one that does, such as 'default', or add "
            + hooksWithNoAccount[0] + " to 'serviceAccount.hook'") }}
