{{/* Takes (list TOP [JOB [POD [SERVICE-ACCOUNT]]] [OVERRIDES]). */}}
{{- define "common.job" -}}
  {{- include "common.resource" (list . "common.job.base" "job" "pod" "serviceAccount") -}}
{{- end -}}

{{- define "common.job.base" -}}
{{- if include "common.isEnabled" .job -}}
{{- $_ := set . "check" "common.job.checkAccount" -}}
apiVersion: batch/v1
kind: Job
{{ include "common.metadata.section" (dict "top" .top "of" .job) }}
spec:
  {{- include "common.fields" (list 2 (pick .job "suspend")) }}
  {{- include "common.jobSpec" . | nindent 2 }}
{{- end -}}
{{- end -}}

{{/* Takes (list TOP [CRON-JOB [POD [SERVICE-ACCOUNT]]] [OVERRIDES]). */}}
{{- define "common.cronJob" -}}
  {{- include "common.resource" (list . "common.cronJob.base" "cronJob" "pod" "serviceAccount") -}}
{{- end -}}

{{- define "common.cronJob.base" -}}
{{- if include "common.isEnabled" .cronJob -}}
{{- /* Kubernetes refuses a longer name, since it adds 11 characters to name each Job. */ -}}
{{- $name := include "common.fullname" .top | trunc 52 | trimAll "-._" -}}
apiVersion: batch/v1
kind: CronJob
{{ include "common.metadata.section" (dict "top" .top "of" .cronJob "name" $name) }}
spec:
  schedule: {{ required "value 'cronJob.schedule' is required" .cronJob.schedule | quote }}
  {{- include "common.fields" (list 2 (pick .cronJob "concurrencyPolicy" "failedJobsHistoryLimit"
        "startingDeadlineSeconds" "successfulJobsHistoryLimit" "suspend" "timeZone")) }}
  jobTemplate:
    metadata:
      labels:
        {{- include "common.selectorLabels" .top | nindent 8 }}
    spec:
      {{- include "common.jobSpec" (set . "job" .cronJob) | nindent 6 }}
{{- end -}}
{{- end -}}

{{- define "common.jobSpec" -}}
template:
  {{- include "common.pod.template.base" . | nindent 2 }}
{{- include "common.fields" (list 0 (pick .job "activeDeadlineSeconds" "backoffLimit" "completions" "parallelism" "ttlSecondsAfterFinished")) }}
{{- end -}}

{{/* Fails if the Job is a hook that runs while its account does not exist. Takes (list SCOPE JOB-TEXT). */}}
{{- define "common.job.checkAccount" -}}
  {{- $scope := first . -}}
  {{- $account := $scope.serviceAccount -}}
  {{- if and $account.create (contains "helm.sh/hook" (last .)) -}}
    {{- $job := fromYaml (last .) -}}
    {{- $created := include "common.metadata.base" (dict "top" $scope.top "of" $account) | fromYaml -}}
    {{- $jobHooks := dig "metadata" "annotations" "helm.sh/hook" "" $job | toString -}}
    {{- $accountHooks := dig "annotations" "helm.sh/hook" "" $created -}}
    {{- $runsAs := dig "spec" "template" "spec" "serviceAccountName" "" $job -}}
    {{- range list "pre-install" "post-delete" -}}
      {{- if and (contains . $jobHooks) (not (contains . $accountHooks)) (eq $runsAs (include "common.serviceAccountName.base" $scope)) -}}
        {{- fail (printf "the app's account does not exist when a %s Job runs: set the value 'job.serviceAccountName' to one that does, such as 'default', or add %s to 'serviceAccount.hook'" . .) -}}
      {{- end -}}
    {{- end -}}
  {{- end -}}
{{- end -}}

{{/* The rest take the top context. */}}

{{/* In place of the selector labels, on a job's pods. */}}
{{- define "common.job.podLabels" -}}
{{- if include "common.job.isApart" . -}}
{{- if and (include "common.isConfiguredMap" .Values.networkPolicy) (not (include "common.job.isInValues" .)) -}}
  {{- fail "the network policy would not cover this job's pods: set the value 'job.enabled' or 'cronJob.enabled' to true" -}}
{{- end -}}
app.kubernetes.io/instance: {{ quote .Release.Name }}
app.kubernetes.io/name: {{ include "common.job.appName" . | quote }}
{{- else -}}
{{- include "common.selectorLabels" . -}}
{{- end -}}
{{- end -}}

{{- define "common.job.appName" -}}
  {{- include "common.name" . | trunc 59 | trimAll "-._" }}-job
{{- end -}}

{{/*
Prints "true" if a job's pods must not match the app's selector. A disruption budget would count them, and block drains.
A Service would send them traffic, unless it finds its pods' port by name: a job's container has no ports.
*/}}
{{- define "common.job.isApart" -}}
  {{- $service := ternary .Values.service dict (kindIs "map" .Values.service) -}}
  {{- $isByNumber := and $service.targetPort (not (kindIs "string" $service.targetPort)) -}}
  {{- $reachesJobs := or $isByNumber $service.extraPorts (eq (toString $service.clusterIP) "None") -}}
  {{- if or (include "common.isConfiguredMap" .Values.podDisruptionBudget) (and $reachesJobs (include "common.isEnabled" $service)) -}}
    true
  {{- end -}}
{{- end -}}

{{/* Prints "true" if the values show that the app has a job. A template cannot see which others are called. */}}
{{- define "common.job.isInValues" -}}
  {{- or (include "common.isConfiguredMap" .Values.job) (include "common.isConfiguredMap" .Values.cronJob) -}}
{{- end -}}
