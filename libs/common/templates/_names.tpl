{{/* The app's name, for labels. Takes the top context. */}}
{{- define "common.name" -}}
  {{- $global := .Values.global | default dict -}}
  {{- $name := .Values.nameOverride | default .Chart.Name -}}
  {{- include "common.joinName" (list $global.namePrefix .Values.namePrefix $name .Values.nameSuffix $global.nameSuffix)
        | include "common.labelValue" -}}
{{- end -}}

{{/* The name of the app's resources. Takes the top context. */}}
{{- define "common.fullname" -}}
  {{- $global := .Values.global | default dict -}}
  {{- $name := .Values.fullnameOverride | default (print .Release.Name "-" .Chart.Name) -}}
  {{- include "common.joinName" (list $global.fullnamePrefix .Values.fullnamePrefix $name .Values.fullnameSuffix $global.fullnameSuffix)
        | include "common.resourceName" -}}
{{- end -}}

{{/* The Service's name. Kubernetes refuses one that has a dot or starts with a digit. Takes the top context. */}}
{{- define "common.service.name" -}}
  {{- $name := include "common.fullname" . | replace "." "-" -}}
  {{- if contains (trunc 1 $name) "0123456789" }}{{ $name = print "svc-" $name | trunc 63 | trimAll "-" }}{{ end -}}
  {{- $name -}}
{{- end -}}

{{/*
The StatefulSet's name. Takes the top context.
Its pods' host names cannot have a dot, and one of their labels is this name plus 11 characters.
*/}}
{{- define "common.statefulSet.name" -}}
  {{- include "common.fullname" . | replace "." "-" | trunc 52 | trimAll "-" -}}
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

{{/* Joins a list of pieces, some of them null, in lower case. */}}
{{- define "common.joinName" -}}
  {{- $name := "" -}}
  {{- range compact . }}{{ $name = print $name (include "common.text" .) }}{{ end -}}
  {{- lower $name -}}
{{- end -}}

{{/*
Each of the next three makes a text valid for one use, and changes no text that is valid already.
A text with a ${variable} is only cut, since Flux or envsubst has yet to fill it in.
trimAll leaves nothing of a text that has only the listed characters, and is quicker than a pattern.
*/}}

{{- define "common.resourceName" -}}
  {{- $name := trunc 63 . | trimAll "-._" -}}
  {{- if and (trimAll "abcdefghijklmnopqrstuvwxyz0123456789-" $name) (not (contains "${" $name)) -}}
    {{- if regexMatch `[^a-z0-9.-]|[.-]\.|\.-` $name }}{{ $name = include "common.dnsLabel" . }}{{ end -}}
  {{- end -}}
  {{- $name -}}
{{- end -}}

{{- define "common.dnsLabel" -}}
  {{- $name := . -}}
  {{- if trimAll "abcdefghijklmnopqrstuvwxyz0123456789-" . }}{{ $name = regexReplaceAll "[^a-z0-9-]" . "-" }}{{ end -}}
  {{- trunc 63 $name | trimAll "-" -}}
{{- end -}}

{{- define "common.labelValue" -}}
  {{- $text := replace "+" "_" . -}}
  {{- if and (trimAll "abcdefghijklmnopqrstuvwxyz0123456789-._" $text) (not (contains "${" $text)) -}}
    {{- $text = regexReplaceAll `[^\w.-]` $text "_" -}}
  {{- end -}}
  {{- trunc 63 $text | trimAll "-._" -}}
{{- end -}}
