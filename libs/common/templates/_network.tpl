{{/* Takes (list TOP [SERVICE] [OVERRIDES]). */}}
{{- define "common.service" -}}
  {{- include "common.resource" (list . "common.service.base" "service") -}}
{{- end -}}

{{- define "common.service.base" -}}
{{- if include "common.isEnabled" .service -}}
apiVersion: v1
kind: Service
{{ include "common.metadata.section" (dict "top" .top "of" .service "name" (include "common.service.name" .top)) }}
spec:
  type: {{ .service.type | default "ClusterIP" }}
  {{- include "common.fields" (list 2 (pick .service "clusterIP" "externalTrafficPolicy" "loadBalancerSourceRanges" "sessionAffinity")) }}
  ports:
    - name: http
      port: {{ .service.port | default 80 }}
      targetPort: {{ .service.targetPort | default "http" | toJson }}
      protocol: TCP
      {{- with .service.nodePort }}
      nodePort: {{ . }}
      {{- end }}
    {{- with .service.extraPorts }}
    {{- include "common.checkItemNames" (list "service.extraPorts" . "http") }}
    {{- toYaml . | nindent 4 }}
    {{- end }}
  selector:
    {{- include "common.selectorLabels" .top | nindent 4 }}
{{- end -}}
{{- end -}}

{{/* Takes (list TOP [INGRESS [SERVICE]] [OVERRIDES]). */}}
{{- define "common.ingress" -}}
  {{- include "common.resource" (list . "common.ingress.base" "ingress" "service") -}}
{{- end -}}

{{/* A host or a path may be written as a plain string. */}}
{{- define "common.ingress.base" -}}
{{- if include "common.isConfigured" .ingress -}}
apiVersion: networking.k8s.io/v1
kind: Ingress
{{ include "common.metadata.section" (dict "top" .top "of" .ingress) }}
spec:
  {{- include "common.fields" (list 2 (dict "ingressClassName" .ingress.className "tls" .ingress.tls)) }}
  rules:
    {{- range $rule := or .ingress.hosts (fail "value 'ingress.hosts' is required") }}
    {{- if kindIs "string" $rule }}{{ $rule = dict "host" $rule }}{{ end }}
    - http:
        paths:
          {{- range $path := $rule.paths | default (list "/") }}
          {{- if kindIs "string" $path }}{{ $path = dict "path" $path }}{{ end }}
          - path: {{ $path.path | default "/" | quote }}
            pathType: {{ $path.pathType | default "Prefix" }}
            backend:
              service:
                name: {{ include "common.service.name" $.top | quote }}
                port:
                  number: {{ $.service.port | default 80 }}
          {{- end }}
      {{- with $rule.host }}
      host: {{ quote . }}
      {{- end }}
    {{- end }}
{{- end -}}
{{- end -}}

{{/* Takes (list TOP [ROUTE [SERVICE]] [OVERRIDES]). */}}
{{- define "common.httpRoute" -}}
  {{- include "common.resource" (list . "common.httpRoute.base" "httpRoute" "service") -}}
{{- end -}}

{{/* A rule that has no backendRefs leads to the app's Service. */}}
{{- define "common.httpRoute.base" -}}
{{- $route := .httpRoute -}}
{{- if include "common.isConfigured" $route -}}
{{- $backend := dict "name" (include "common.service.name" .top) "port" (.service.port | default 80) -}}
{{- $rules := list -}}
{{- range $rule := $route.rules | default (list dict) -}}
  {{- if not (hasKey $rule "backendRefs") }}{{ $rule = merge (dict "backendRefs" (list $backend)) $rule }}{{ end -}}
  {{- $rules = append $rules $rule -}}
{{- end -}}
apiVersion: gateway.networking.k8s.io/v1
kind: HTTPRoute
{{ include "common.metadata.section" (dict "top" .top "of" $route) }}
spec:
  parentRefs:
    {{- or $route.parentRefs (fail "value 'httpRoute.parentRefs' is required") | toYaml | nindent 4 }}
  {{- include "common.fields" (list 2 (dict "hostnames" $route.hostnames "rules" $rules)) }}
{{- end -}}
{{- end -}}

{{/* Takes (list TOP [POLICY] [OVERRIDES]). */}}
{{- define "common.networkPolicy" -}}
  {{- include "common.resource" (list . "common.networkPolicy.base" "networkPolicy") -}}
{{- end -}}

{{/* Only listed traffic comes in. Traffic out is limited only if `egress` is a list, even an empty one. */}}
{{- define "common.networkPolicy.base" -}}
{{- if include "common.isConfigured" .networkPolicy -}}
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
{{ include "common.metadata.section" (dict "top" .top "of" .networkPolicy) }}
spec:
  podSelector:
    {{- if and (include "common.job.isApart" .top) (include "common.job.isInValues" .top) }}
    matchLabels:
      app.kubernetes.io/instance: {{ quote .top.Release.Name }}
    matchExpressions:
      - key: app.kubernetes.io/name
        operator: In
        values: {{ list (include "common.name" .top) (include "common.job.appName" .top) | toJson }}
    {{- else }}
    matchLabels:
      {{- include "common.selectorLabels" .top | nindent 6 }}
    {{- end }}
  policyTypes:
    - Ingress
    {{- if not (kindIs "invalid" .networkPolicy.egress) }}
    - Egress
    {{- end }}
  {{- include "common.fields" (list 2 (pick .networkPolicy "ingress" "egress")) }}
{{- end -}}
{{- end -}}
