{{/* An empty ConfigMap, for the overrides to fill. Takes (list TOP [OVERRIDES]). */}}
{{- define "common.configMap" -}}
  {{- include "common.resource" (list . "common.configMap.base") -}}
{{- end -}}

{{- define "common.configmap" -}}
  {{- include "common.configMap" . -}}
{{- end -}}

{{- define "common.configMap.base" -}}
apiVersion: v1
kind: ConfigMap
{{ include "common.metadata.section" . }}
{{- end -}}

{{/* An empty Secret, for the overrides to fill. Takes (list TOP [OVERRIDES]). */}}
{{- define "common.secret" -}}
  {{- include "common.resource" (list . "common.secret.base") -}}
{{- end -}}

{{- define "common.secret.base" -}}
apiVersion: v1
kind: Secret
{{ include "common.metadata.section" . }}
type: Opaque
{{- end -}}

{{/* Takes (list TOP [PERSISTENCE] [OVERRIDES]). */}}
{{- define "common.persistentvolumeclaim" -}}
  {{- include "common.resource" (list . "common.persistentvolumeclaim.base" "persistence") -}}
{{- end -}}

{{- define "common.persistentvolumeclaim.base" -}}
{{- if include "common.needsClaim" .persistence -}}
apiVersion: v1
kind: PersistentVolumeClaim
{{ include "common.metadata.section" (dict "top" .top "of" .persistence) }}
spec:
  {{- include "common.claimSpec" .persistence | nindent 2 }}
{{- end -}}
{{- end -}}

{{- define "common.needsClaim" -}}
  {{- if not .existingClaim }}{{ include "common.isConfigured" . }}{{ end -}}
{{- end -}}

{{/* The class "-" is Helm's usual spelling of "", which asks for a volume that has no class. */}}
{{- define "common.claimSpec" -}}
accessModes:
  - {{ .accessMode | default "ReadWriteOnce" }}
resources:
  requests:
    storage: {{ include "common.text" .size | required "value 'persistence.size' is required" | quote }}
{{- with .storageClass }}
storageClassName: {{ ternary "" . (eq (toString .) "-") | quote }}
{{- end }}
{{- end -}}
