{{/* The labels that select the app's pods. They never change in an upgrade. Takes the top context. */}}
{{- define "common.selectorLabels" -}}
app.kubernetes.io/instance: {{ quote .Release.Name }}
app.kubernetes.io/name: {{ include "common.name" . | quote }}
{{- end -}}

{{/* The labels of every resource. Takes the top context. */}}
{{- define "common.labels" -}}
  {{- include "common.labels.with" (list . dict) -}}
{{- end -}}

{{- define "common.labels.standard" -}}
  {{- include "common.labels" . -}}
{{- end -}}

{{/* Takes (list TOP LABELS). A map, not text, so that a label that is set again is printed once. */}}
{{- define "common.labels.with" -}}
  {{- $top := first . -}}
  {{- $labels := dict
        "app.kubernetes.io/instance" $top.Release.Name
        "app.kubernetes.io/managed-by" $top.Release.Service
        "app.kubernetes.io/name" (include "common.name" $top)
        "helm.sh/chart" (include "common.chart" $top) -}}
  {{- with $top.Chart.AppVersion -}}
    {{- /* An image's digest after the version does not fit in a label. */ -}}
    {{- $_ := set $labels "app.kubernetes.io/version" (splitList "@sha" . | first | include "common.labelValue") -}}
  {{- end -}}
  {{- include "common.setTexts" (list $labels $top.Values.commonLabels (last .)) -}}
  {{- toYaml $labels -}}
{{- end -}}

{{/* Prints a map as labels or annotations: every value is a string. */}}
{{- define "common.labelize" -}}
  {{- $texts := dict -}}
  {{- include "common.setTexts" (list $texts .) -}}
  {{- with $texts }}{{ toYaml . }}{{ end -}}
{{- end -}}

{{/* Takes (list TARGET MAP...), and sets each map's entries in TARGET as strings. Nulls are passed over. */}}
{{- define "common.setTexts" -}}
  {{- $target := first . -}}
  {{- range rest . -}}
    {{- range $key, $value := . -}}
      {{- if not (kindIs "invalid" $value) }}{{ $_ := set $target $key (include "common.text" $value) }}{{ end -}}
    {{- end -}}
  {{- end -}}
{{- end -}}

{{/* The annotation that makes a resource a hook. Takes the hooks, as "a,b" or as a list. */}}
{{- define "common.hook" -}}
"helm.sh/hook": {{ join "," . | quote }}
{{- end -}}

{{/*
With (list TOP [OVERRIDES]), what goes under `metadata:`.
With (dict "top" TOP "metadata" VALUES "fullnameOverride" NAME), the whole section.
*/}}
{{- define "common.metadata" -}}
  {{- if and (kindIs "map" .) (hasKey . "top") -}}
    {{- include "common.metadata.section" (dict "top" .top "of" .metadata "name" .fullnameOverride) -}}
  {{- else -}}
    {{- include "common.render" (list . "common.metadata.base") -}}
  {{- end -}}
{{- end -}}

{{/* Takes a dict of "top", and maybe "name", "namespace" and "of": values with labels, annotations and hook. */}}
{{- define "common.metadata.section" -}}
metadata:
  {{- include "common.metadata.base" . | nindent 2 }}
{{- end -}}

{{- define "common.metadata.base" -}}
{{- $own := .of | default dict -}}
{{- $annotations := dict -}}
{{- include "common.setTexts" (list $annotations .top.Values.commonAnnotations $own.annotations) -}}
{{- with $own.hook }}{{ $_ := set $annotations "helm.sh/hook" (join "," .) }}{{ end -}}
name: {{ or .name (include "common.fullname" .top) | quote }}
{{- with .namespace }}
namespace: {{ quote . }}
{{- end }}
labels:
  {{- include "common.labels.with" (list .top $own.labels) | nindent 2 }}
{{- with $annotations }}
annotations:
  {{- toYaml . | nindent 2 }}
{{- end }}
{{- end -}}
