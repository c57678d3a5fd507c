{{/* The app's name, for labels. Takes the top context. */}}
{{- define "common.name" -}}
  {{- $global := .Values.global | default dict -}}
  {{- $name := .Values.nameOverride | default .Chart.Name -}}
  {{- include "common.joinName" (list $global.namePrefix .Values.namePrefix $name .Values.nameSuffix $global.nameSuffix) -}}
{{- end -}}

{{/* The name of the app's resources. Takes the top context. */}}
{{- define "common.fullname" -}}
  {{- $global := .Values.global | default dict -}}
  {{- $name := .Values.fullnameOverride | default (print .Release.Name "-" .Chart.Name) -}}
  {{- include "common.joinName" (list $global.fullnamePrefix .Values.fullnamePrefix $name .Values.fullnameSuffix $global.fullnameSuffix) -}}
{{- end -}}

{{/* The full name, and seven characters that change only with the release, chart version or values. */}}
{{- define "common.fullname.unique" -}}
  {{- $hash := list .Release.Name .Release.Namespace .Chart.Version .Values | toJson | sha256sum -}}
  {{- include "common.fullname" . | trunc 55 | trimAll "-._" }}-{{ trunc 7 $hash -}}
{{- end -}}

{{/* The chart's name and version, as a label value. Takes the top context. */}}
{{- define "common.chart" -}}
  {{- include "common.labelValue" (print .Chart.Name "-" .Chart.Version) -}}
{{- end -}}

{{- define "common.chartref" -}}
  {{- include "common.chart" . -}}
{{- end -}}

{{/* The account that pods run as. Takes (list TOP [SERVICE-ACCOUNT]). */}}
{{- define "common.serviceAccountName" -}}
  {{- include "common.render" (list . "common.serviceAccountName.base" "serviceAccount") -}}
{{- end -}}

{{- define "common.serviceAccountName.base" -}}
  {{- if .serviceAccount.name -}}
    {{- include "common.text" .serviceAccount.name -}}
  {{- else if .serviceAccount.create -}}
    {{- include "common.fullname" .top -}}
  {{- else -}}
    default
  {{- end -}}
{{- end -}}

{{/* Joins a list of pieces, some of them null, into a name that Kubernetes accepts. */}}
{{- define "common.joinName" -}}
  {{- $name := "" -}}
  {{- range compact . }}{{ $name = print $name (include "common.text" .) }}{{ end -}}
  {{- lower $name | trunc 63 | trimAll "-._" -}}
{{- end -}}

{{- define "common.labelValue" -}}
  {{- replace "+" "_" . | trunc 63 | trimAll "-._" -}}
{{- end -}}
