{{/* The container's variables: those that every service gets, then the app's own. */}}
{{- define "service.env" -}}
- {{ include "common.envvar.value" (list "ENVIRONMENT" .Values.global.environment) }}
- {{ include "common.envvar.value" (list "LOG_LEVEL" .Values.global.logLevel) }}
{{- with .Values.database }}
- {{ include "common.envvar.value" (list "DATABASE_HOST" (required "value 'database.host' is required" .host)) }}
- {{ include "common.envvar.value" (list "DATABASE_USER" (.user | default $.Release.Name)) }}
- {{ include "common.envvar.secret" (list "DATABASE_PASSWORD" (print $.Release.Name "-database") "password") }}
{{- end }}
{{- range $name, $value := .Values.env }}
- {{ include "common.envvar.value" (list $name $value) }}
{{- end }}
{{- with .Values.envFile }}
{{ tpl ($.Files.Get . | required (printf "the envFile %s is missing or empty" .)) $ }}
{{- end }}
{{- end }}
