{{/*
Small tools for reading values. Only this library uses these.
*/}}

{{/*
Takes (list INDENT FIELDS), and prints on new lines the fields that are set. false and 0 are set;
null, "", [] and {} are not. FIELDS is changed, so pass a fresh map, such as pick's.
*/}}
{{- define "common.fields" -}}
  {{- $fields := last . -}}
  {{- range $key, $value := $fields -}}
    {{- if not (or $value (eq (toJson $value) "false" "0")) }}{{ $_ := unset $fields $key }}{{ end -}}
  {{- end -}}
  {{- if $fields }}{{ toYaml $fields | nindent (first .) }}{{ end -}}
{{- end -}}

{{/* A scalar as text: 1000000 stays so, where Helm would print 1e+06. Null is empty. */}}
{{- define "common.text" -}}
  {{- if kindIs "string" . }}{{ . }}{{ else if not (kindIs "invalid" .) }}{{ toJson . }}{{ end -}}
{{- end -}}

{{/* Prints "true" unless these values say `enabled: false`. */}}
{{- define "common.isEnabled" -}}
  {{- if or .enabled (kindIs "invalid" .enabled) }}true{{ end -}}
{{- end -}}

{{/* Prints "true" if there are values at all, and they do not say `enabled: false`. */}}
{{- define "common.isConfigured" -}}
  {{- if . }}{{ include "common.isEnabled" . }}{{ end -}}
{{- end -}}

{{/* The same, for another resource's key. A chart without that resource may keep anything there. */}}
{{- define "common.isConfiguredMap" -}}
  {{- if kindIs "map" . }}{{ include "common.isConfigured" . }}{{ end -}}
{{- end -}}

{{/* Takes (list KEY ITEMS TAKEN), for a list whose items join one that this library has named TAKEN. */}}
{{- define "common.checkItemNames" -}}
  {{- $names := list (last .) -}}
  {{- range index . 1 -}}
    {{- if or (not .name) (has .name $names) -}}
      {{- fail (printf "each item of the value '%s' needs a name of its own, other than '%s'" (first $) (last $)) -}}
    {{- end -}}
    {{- $names = append $names .name -}}
  {{- end -}}
{{- end -}}
