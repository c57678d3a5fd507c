{{- include "common.deployment" (list . "storefront.deployment") }}

{{- /* New settings start new pods. */}}
{{- define "storefront.deployment" -}}
spec:
  template:
    metadata:
      annotations:
        checksum/config: {{ include "storefront.config" . | sha256sum | quote }}
{{- end }}
