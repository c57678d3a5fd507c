{{/* Takes (list TOP [AUTOSCALING] [OVERRIDES]). */}}
{{- define "common.hpa" -}}
  {{- include "common.resource" (list . "common.hpa.base" "autoscaling") -}}
{{- end -}}

{{- define "common.hpa.base" -}}
{{- $autoscaling := .autoscaling -}}
{{- if $autoscaling.enabled -}}
{{- $kind := $autoscaling.targetKind | default "Deployment" -}}
{{- $metrics := list -}}
{{- range $resource := list "cpu" "memory" -}}
  {{- with index $autoscaling (print $resource "UtilizationPercentage") -}}
    {{- $target := dict "type" "Utilization" "averageUtilization" . -}}
    {{- $metrics = append $metrics (dict "type" "Resource" "resource" (dict "name" $resource "target" $target)) -}}
  {{- end -}}
{{- end -}}
apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
{{ include "common.metadata.section" (dict "top" .top "of" $autoscaling) }}
spec:
  scaleTargetRef:
    apiVersion: apps/v1
    kind: {{ $kind }}
    name: {{ include (ternary "common.statefulSet.name" "common.fullname" (eq $kind "StatefulSet")) .top | quote }}
  maxReplicas: {{ required "value 'autoscaling.maxReplicas' is required" $autoscaling.maxReplicas }}
  {{- include "common.fields" (list 2 (pick $autoscaling "minReplicas" "behavior")) }}
  {{- with concat $metrics (or $autoscaling.metrics list) }}
  metrics:
    {{- toYaml . | nindent 4 }}
  {{- end }}
{{- end -}}
{{- end -}}

{{/* Takes (list TOP [BUDGET] [OVERRIDES]). Further value arguments reach only the overrides. */}}
{{- define "common.pdb" -}}
  {{- include "common.resource" (list . "common.pdb.base" "podDisruptionBudget") -}}
{{- end -}}

{{- define "common.pdb.base" -}}
{{- $budget := .podDisruptionBudget -}}
{{- if include "common.isConfigured" $budget -}}
{{- if eq (empty (include "common.text" $budget.minAvailable)) (empty (include "common.text" $budget.maxUnavailable)) -}}
  {{- fail "exactly one of the values 'podDisruptionBudget.minAvailable' and 'podDisruptionBudget.maxUnavailable' is required" -}}
{{- end -}}
apiVersion: policy/v1
kind: PodDisruptionBudget
{{ include "common.metadata.section" (dict "top" .top "of" $budget) }}
spec:
  {{- include "common.fields" (list 2 (pick $budget "minAvailable" "maxUnavailable" "unhealthyPodEvictionPolicy")) }}
  selector:
    matchLabels:
      {{- include "common.selectorLabels" .top | nindent 6 }}
{{- end -}}
{{- end -}}
