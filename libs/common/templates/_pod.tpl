{{/* A pod template. Takes (list TOP [POD [SERVICE-ACCOUNT]] [OVERRIDES]). */}}
{{- define "common.pod.template" -}}
  {{- include "common.render" (list . "common.pod.template.base" "pod" "serviceAccount") -}}
{{- end -}}

{{/* A workload may add "job", its values, and "volumes", a list of its own. */}}
{{- define "common.pod.template.base" -}}
{{- $pod := .pod -}}
metadata:
  labels:
    {{- include (ternary "common.job.podLabels" "common.selectorLabels" (hasKey . "job")) .top | nindent 4 }}
    {{- with omit (or $pod.podLabels dict) "app.kubernetes.io/instance" "app.kubernetes.io/name" | include "common.labelize" }}
    {{- nindent 4 . }}
    {{- end }}
  {{- with include "common.labelize" $pod.podAnnotations }}
  annotations:
    {{- nindent 4 . }}
  {{- end }}
spec:
  serviceAccountName: {{ or (.job).serviceAccountName (include "common.serviceAccountName.base" .) | quote }}
  {{- if hasKey . "job" }}
  restartPolicy: {{ .job.restartPolicy | default "OnFailure" }}
  {{- end }}
  {{- with $pod.imagePullSecrets }}
  imagePullSecrets:
    {{- range . }}
    - name: {{ if kindIs "map" . }}{{ quote .name }}{{ else }}{{ quote . }}{{ end }}
    {{- end }}
  {{- end }}
  containers:
    - {{ include "common.container.base" . | indent 6 | substr 6 -1 }}
    {{- with $pod.sidecars }}
    {{- include "common.checkItemNames" (list "sidecars" . (include "common.container.name" $.top)) }}
    {{- toYaml . | nindent 4 }}
    {{- end }}
  {{- $fields := pick $pod "affinity" "automountServiceAccountToken" "initContainers" "nodeSelector" "priorityClassName"
        "terminationGracePeriodSeconds" "tolerations" "topologySpreadConstraints" }}
  {{- $_ := set $fields "securityContext" $pod.podSecurityContext }}
  {{- $_ := set $fields "volumes" (concat (or $pod.volumes list) (or .volumes list)) }}
  {{- include "common.fields" (list 2 $fields) }}
{{- end -}}

{{/* Takes (list NAME CONFIG-MAP). */}}
{{- define "common.volume.configMap" -}}
  {{- dict "name" (first .) "configMap" (dict "name" (index . 1)) | toJson -}}
{{- end -}}

{{/* Takes (list NAME CLAIM PERSISTENCE). Without persistence, the volume is an emptyDir. */}}
{{- define "common.volume.pvc" -}}
  {{- $persistence := index . 2 -}}
  {{- if include "common.isConfigured" $persistence -}}
    {{- $claim := $persistence.existingClaim | default (index . 1) -}}
    {{- dict "name" (first .) "persistentVolumeClaim" (dict "claimName" $claim) | toJson -}}
  {{- else -}}
    {{- dict "name" (first .) "emptyDir" dict | toJson -}}
  {{- end -}}
{{- end -}}
