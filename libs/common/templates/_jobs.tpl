{{/* Takes (list TOP [JOB [POD [SERVICE-ACCOUNT]]] [OVERRIDES]). */}}
{{- define "common.job" -}}
  {{- include "common.resource" (list . "common.job.base" "job" "pod" "serviceAccount") -}}
{{- end -}}

{{- define "common.job.base" -}}
{{- if include "common.isEnabled" .job -}}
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
