{{/*
A container. Takes (list TOP [CONTAINER] [OVERRIDES]).
Like the other list items here it is printed on one line, so it fits after a dash at any indent.
*/}}
{{- define "common.container" -}}
  {{- include "common.render" (list . "common.container.base" "pod") | fromYaml | toJson -}}
{{- end -}}

{{/* With "job", the container runs to its end: it has no ports or probes, and the job may set its command. */}}
{{- define "common.container.base" -}}
{{- $pod := .pod -}}
name: {{ include "common.container.name" .top | quote }}
image: {{ include "common.image" . | quote }}
{{- with $pod.image.pullPolicy }}
imagePullPolicy: {{ . }}
{{- end }}
{{- if hasKey . "job" }}
  {{- $args := ternary (or .job.args $pod.args) .job.args (empty .job.command) }}
  {{- include "common.fields" (list 0 (dict "command" (or .job.command $pod.command) "args" $args)) }}
{{- else }}
  {{- if kindIs "invalid" $pod.ports }}
ports:
  - name: http
    containerPort: {{ $pod.containerPort | default 80 }}
  {{- else }}
    {{- range $pod.ports }}{{ with .name }}{{ include "common.checkPortName" (toString .) }}{{ end }}{{ end }}
  {{- end }}
  {{- include "common.fields" (list 0 (pick $pod "command" "args" "ports" "startupProbe" "livenessProbe" "readinessProbe")) }}
{{- end }}
{{- with include "common.env" $pod.env }}
env:
  {{- . }}
{{- end }}
{{- include "common.fields" (list 0 (pick $pod "envFrom" "lifecycle" "resources" "securityContext" "volumeMounts" "workingDir")) }}
{{- end -}}

{{/* Takes the top context. */}}
{{- define "common.container.name" -}}
  {{- include "common.dnsLabel" (lower .Chart.Name) -}}
{{- end -}}

{{- define "common.checkPortName" -}}
  {{- if or (gt (len .) 15) (regexMatch "[^a-z0-9-]|^-|--|-$|^[^a-z]*$" .) -}}
    {{- fail (printf "value 'ports' has the name '%s', but a port's name is up to 15 lower-case letters, digits and inner hyphens, with at least one letter" .) -}}
  {{- end -}}
{{- end -}}

{{- define "common.image" -}}
  {{- $image := .pod.image | default dict -}}
  {{- if not (kindIs "map" $image) }}{{ fail "value 'image' must be a map with a repository and a tag" }}{{ end -}}
  {{- with $image.registry }}{{ . }}/{{ end -}}
  {{- required "value 'image.repository' is required" $image.repository -}}
  {{- $tag := include "common.text" $image.tag -}}
  {{- /* An unquoted 1.10 has already become 1.1. nx-manifests warns of that where the number is printed. */ -}}
  {{- if and (kindIs "float64" $image.tag) (lt $image.tag 1e6) }}{{ $tag = print $image.tag }}{{ end -}}
  {{- if $image.digest -}}
    {{- $tag = splitList "@" $tag | first -}}
  {{- else -}}
    {{- $tag = or $tag .top.Chart.AppVersion | required "value 'image.tag' is required" -}}
  {{- end -}}
  {{- if and (splitList "@" $tag | first | lower | trimAll "abcdefghijklmnopqrstuvwxyz0123456789-._") (not (contains "$" $tag)) -}}
    {{- fail (printf "'%s' cannot be an image's tag: set the value 'image.tag' (by default the chart's appVersion) to letters, digits, '_', '.' and '-'" $tag) -}}
  {{- end -}}
  {{- with $tag }}:{{ . }}{{ end -}}
  {{- with $image.digest }}@{{ . }}{{ end -}}
{{- end -}}

{{/* The items of `env`, from a list, or from a map of names to scalars or to maps with valueFrom. */}}
{{- define "common.env" -}}
{{- if kindIs "map" . }}
  {{- range $name, $value := . }}
    {{- if kindIs "map" $value }}
  - name: {{ quote $name }}
      {{- toYaml $value | nindent 4 }}
    {{- else if not (kindIs "invalid" $value) }}
  - name: {{ quote $name }}
    value: {{ include "common.text" $value | quote }}
    {{- end }}
  {{- end }}
{{- else if . }}
  {{- toYaml . | nindent 2 }}
{{- end }}
{{- end -}}

{{/* Takes (list NAME VALUE). */}}
{{- define "common.envvar.value" -}}
  {{- dict "name" (first .) "value" (include "common.text" (index . 1)) | toJson -}}
{{- end -}}

{{/* Takes (list NAME SECRET KEY). */}}
{{- define "common.envvar.secret" -}}
  {{- $reference := dict "name" (index . 1) "key" (index . 2) -}}
  {{- dict "name" (first .) "valueFrom" (dict "secretKeyRef" $reference) | toJson -}}
{{- end -}}
