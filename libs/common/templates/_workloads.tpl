{{/* Takes (list TOP [POD [AUTOSCALING [SERVICE-ACCOUNT]]] [OVERRIDES]). */}}
{{- define "common.deployment" -}}
  {{- include "common.resource" (list . "common.deployment.base" "pod" "autoscaling" "serviceAccount") -}}
{{- end -}}

{{- define "common.deployment.base" -}}
apiVersion: apps/v1
kind: Deployment
{{ include "common.metadata.section" (dict "top" .top "of" .pod) }}
spec:
  {{- include "common.replicas" . }}
  {{- include "common.fields" (list 2 (pick .pod "strategy" "progressDeadlineSeconds")) }}
  {{- include "common.workload" . }}
{{- end -}}

{{/* Takes (list TOP [POD [AUTOSCALING [SERVICE-ACCOUNT [PERSISTENCE]]]] [OVERRIDES]). */}}
{{- define "common.statefulSet" -}}
  {{- include "common.resource" (list . "common.statefulSet.base" "pod" "autoscaling" "serviceAccount" "persistence") -}}
{{- end -}}

{{/* Persistence gives the volume "data": a claim for each pod, an existing claim, or if disabled an emptyDir. */}}
{{- define "common.statefulSet.base" -}}
{{- $claims := include "common.needsClaim" .persistence -}}
{{- if and .persistence (not $claims) -}}
  {{- $_ := set . "volumes" (include "common.volume.pvc" (list "data" "" .persistence) | fromJson | list) -}}
{{- end -}}
apiVersion: apps/v1
kind: StatefulSet
{{ include "common.metadata.section" (dict "top" .top "of" .pod "name" (include "common.statefulSet.name" .top)) }}
spec:
  serviceName: {{ or .pod.serviceName (include "common.service.name" .top) | quote }}
  {{- include "common.replicas" . }}
  {{- include "common.fields" (list 2 (pick .pod "podManagementPolicy" "updateStrategy")) }}
  {{- include "common.workload" . }}
  {{- if $claims }}
  volumeClaimTemplates:
    - metadata:
        name: data
      spec:
        {{- include "common.claimSpec" .persistence | nindent 8 }}
  {{- end }}
{{- end -}}

{{/* Takes (list TOP [POD [SERVICE-ACCOUNT]] [OVERRIDES]). */}}
{{- define "common.daemonSet" -}}
  {{- include "common.resource" (list . "common.daemonSet.base" "pod" "serviceAccount") -}}
{{- end -}}

{{- define "common.daemonSet.base" -}}
apiVersion: apps/v1
kind: DaemonSet
{{ include "common.metadata.section" (dict "top" .top "of" .pod) }}
spec:
  {{- include "common.fields" (list 2 (pick .pod "updateStrategy")) }}
  {{- include "common.workload" . }}
{{- end -}}

{{/* The part of `spec` that the three have alike. */}}
{{- define "common.workload" }}
  {{- include "common.fields" (list 2 (pick .pod "minReadySeconds" "revisionHistoryLimit")) }}
  selector:
    matchLabels:
      {{- include "common.selectorLabels" .top | nindent 6 }}
  template:
    {{- include "common.pod.template.base" . | nindent 4 }}
{{- end -}}

{{/* An autoscaler owns the count: setting it here too would reset it at every deployment. */}}
{{- define "common.replicas" }}
  {{- if not .autoscaling.enabled }}
  replicas: {{ include "common.text" .pod.replicaCount | default 1 }}
  {{- end }}
{{- end -}}
