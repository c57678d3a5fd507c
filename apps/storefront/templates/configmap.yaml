{{- include "common.configMap" (list . "storefront.config") }}

{{- define "storefront.config" -}}
data:
  PUBLIC_URL: https://{{ .Values.global.domain }}
  CATALOG_URL: http://catalog
  BILLING_URL: http://billing
  LOG_LEVEL: {{ .Values.global.logLevel }}
  FEATURES: {{ toJson .Values.features | quote }}
{{- end }}
