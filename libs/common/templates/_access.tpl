{{/* Takes (list TOP [SERVICE-ACCOUNT] [OVERRIDES]). */}}
{{- define "common.serviceAccount" -}}
  {{- include "common.resource" (list . "common.serviceAccount.base" "serviceAccount") -}}
{{- end -}}

{{- define "common.serviceAccount.base" -}}
{{- if .serviceAccount.create -}}
apiVersion: v1
kind: ServiceAccount
{{ include "common.metadata.section" (dict "top" .top "of" .serviceAccount "name" (include "common.serviceAccountName.base" .)) }}
{{- end -}}
{{- end -}}

{{/* Takes (list TOP [RBAC] [OVERRIDES]). */}}
{{- define "common.role" -}}
  {{- include "common.resource" (list . "common.role.base" "rbac") -}}
{{- end -}}

{{- define "common.role.base" -}}
{{- if include "common.isConfigured" .rbac -}}
apiVersion: rbac.authorization.k8s.io/v1
kind: Role
{{ include "common.metadata.section" (dict "top" .top "of" .rbac) }}
rules:
  {{- or .rbac.rules (fail "value 'rbac.rules' is required") | toYaml | nindent 2 }}
{{- end -}}
{{- end -}}

{{/* Grants that Role to the app's account. Takes (list TOP [RBAC [SERVICE-ACCOUNT]] [OVERRIDES]). */}}
{{- define "common.roleBinding" -}}
  {{- include "common.resource" (list . "common.roleBinding.base" "rbac" "serviceAccount") -}}
{{- end -}}

{{- define "common.roleBinding.base" -}}
{{- if include "common.isConfigured" .rbac -}}
{{- if not (or .serviceAccount.create .serviceAccount.name) -}}
  {{- fail "value 'serviceAccount.create' or 'serviceAccount.name' is required, or the role would go to the namespace's default account" -}}
{{- end -}}
apiVersion: rbac.authorization.k8s.io/v1
kind: RoleBinding
{{ include "common.metadata.section" (dict "top" .top "of" .rbac) }}
roleRef:
  apiGroup: rbac.authorization.k8s.io
  kind: Role
  name: {{ include "common.fullname" .top | quote }}
subjects:
  - kind: ServiceAccount
    name: {{ include "common.serviceAccountName.base" . | quote }}
    namespace: {{ quote .top.Release.Namespace }}
{{- end -}}
{{- end -}}
