{{- /* The Deployment and the CronJob run the same pod: the app's values, with all its variables. */}}
{{- $env := include "service.env" . | fromYamlArray }}
{{- if kindIs "string" (first $env) }}{{ fail (printf "%s is not a YAML list: %s" .Values.envFile (first $env)) }}{{ end }}
{{- $pod := set (omit .Values "env") "env" $env }}
{{- include "common.deployment" (list . $pod) }}
---
{{- include "common.cronJob" (list . .Values.cronJob $pod "service.cronJob") }}

{{- /* Under another name, a job's pods are not counted by the service's disruption budget. */}}
{{- define "service.cronJob" -}}
spec:
  jobTemplate:
    spec:
      template:
        metadata:
          labels:
            app.kubernetes.io/name: {{ include "common.name" (first .) }}-job
{{- end }}
