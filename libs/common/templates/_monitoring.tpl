{{/* Takes (list TOP [MONITOR] [OVERRIDES]). */}}
{{- define "common.serviceMonitor" -}}
  {{- include "common.resource" (list . "common.serviceMonitor.base" "serviceMonitor") -}}
{{- end -}}

{{- define "common.serviceMonitor.base" -}}
{{- $monitor := .serviceMonitor -}}
{{- if include "common.isConfigured" $monitor -}}
{{- $port := $monitor.port | default "http" -}}
{{- $auth := $monitor.basicAuth | default dict -}}
apiVersion: monitoring.coreos.com/v1
kind: ServiceMonitor
{{ include "common.metadata.section" (dict "top" .top "of" $monitor "namespace" $monitor.namespace) }}
spec:
  endpoints:
    {{- /* An endpoint's `port` can only be a name. */}}
    - {{ ternary "port" "targetPort" (kindIs "string" $port) }}: {{ toJson $port }}
      {{- include "common.fields" (list 6 (pick $monitor "path" "scheme" "interval" "scrapeTimeout" "relabelings" "metricRelabelings")) }}
      {{- if $auth.enabled }}
      basicAuth:
        {{- range list "username" "password" }}
        {{ . }}:
          name: {{ or $auth.existingSecret $auth.secretName (include "common.fullname" $.top) | quote }}
          key: {{ . }}
        {{- end }}
      {{- end }}
  namespaceSelector:
    matchNames:
      - {{ quote .top.Release.Namespace }}
  selector:
    matchLabels:
      {{- include "common.selectorLabels" .top | nindent 6 }}
{{- end -}}
{{- end -}}

{{/* The monitor's credentials, in its namespace. Takes (list TOP [MONITOR] [OVERRIDES]). */}}
{{- define "common.serviceMonitor.secret" -}}
  {{- include "common.resource" (list . "common.serviceMonitor.secret.base" "serviceMonitor") -}}
{{- end -}}

{{- define "common.serviceMonitor.secret.base" -}}
{{- $auth := .serviceMonitor.basicAuth | default dict -}}
{{- if and (include "common.isEnabled" .serviceMonitor) $auth.enabled (not $auth.existingSecret) -}}
apiVersion: v1
kind: Secret
{{ include "common.metadata.section" (dict "top" .top "name" $auth.secretName "namespace" .serviceMonitor.namespace) }}
type: Opaque
data:
  {{- range $key := list "username" "password" }}
  {{- $text := include "common.text" (index $auth $key) }}
  {{ $key }}: {{ required (printf "value 'serviceMonitor.basicAuth.%s' is required" $key) $text | b64enc | quote }}
  {{- end }}
{{- end -}}
{{- end -}}
