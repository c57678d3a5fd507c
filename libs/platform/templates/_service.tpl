{{/* What stands around a service's Deployment. Values switch each part on. Takes the top context. */}}
{{- define "platform.serviceResources" -}}
{{ include "common.serviceAccount" . }}
---
{{ include "common.service" . }}
---
{{ include "common.ingress" . }}
---
{{ include "common.hpa" . }}
---
{{ include "common.pdb" . }}
{{- if .Capabilities.APIVersions.Has "monitoring.coreos.com/v1" }}
---
{{ include "common.serviceMonitor" . }}
{{- end }}
{{- end -}}
