{{/*
How every resource and part is called, and how overrides are merged. Only this library uses these.
*/}}

{{/*
Renders a base template, with the caller's overrides merged over it.
Takes (list CALL BASE KEY...). CALL is what the caller passed: (list TOP [VALUES...] [OVERRIDES]).
BASE gets a dict of "top" and each KEY, which holds the value argument at its position, or else
.Values.KEY. The key "pod" stands for .Values itself.
BASE may set "check" in that dict to a template, which then gets (list DICT RESULT) and may fail.
*/}}
{{- define "common.render" -}}
  {{- $call := first . -}}
  {{- if not (kindIs "slice" $call) }}{{ $call = list $call }}{{ end -}}
  {{- $top := first $call -}}
  {{- if not (and (kindIs "map" $top) $top.Release) -}}
    {{- fail (printf "%s takes the top context first, as in (list $ ...)" (index . 1 | trimSuffix ".base")) -}}
  {{- end -}}

  {{- $given := rest $call -}}
  {{- $overrides := "" -}}
  {{- if kindIs "string" (last $call) -}}
    {{- $overrides = last $call -}}
    {{- $given = initial $given -}}
  {{- end -}}

  {{- $scope := dict "top" $top -}}
  {{- range $position, $key := slice . 2 -}}
    {{- $values := index $top.Values $key -}}
    {{- if lt $position (len $given) -}}
      {{- $values = index $given $position -}}
    {{- else if eq $key "pod" -}}
      {{- $values = $top.Values -}}
    {{- end -}}
    {{- if not (or (kindIs "map" $values) (kindIs "invalid" $values)) -}}
      {{- fail (printf "value '%s' must be a map" $key) -}}
    {{- end -}}
    {{- $_ := set $scope $key (or $values dict) -}}
  {{- end -}}

  {{- $result := include (index . 1) $scope -}}
  {{- if and $result $overrides -}}
    {{- $result = include "common.override" (list $result $overrides (ternary $top $call (empty $given))) -}}
  {{- end -}}
  {{- with $scope.check }}{{ include . (list $scope $result) }}{{ end -}}
  {{- $result -}}
{{- end -}}

{{/* As common.render, on lines of its own, so that it survives any trimming around the call. */}}
{{- define "common.resource" -}}
  {{- with include "common.render" . }}{{ print "\n" . "\n" }}{{ end -}}
{{- end -}}

{{/* Takes (list BASE-TEXT TEMPLATE CONTEXT), and prints the template's YAML merged over the base. */}}
{{- define "common.override" -}}
  {{- $text := include (index . 1) (index . 2) -}}
  {{- $higher := fromYaml $text -}}
  {{- with $higher.Error }}{{ fail (printf "the overrides in '%s' are not a YAML map: %s" (index $ 1) .) }}{{ end -}}
  {{- if $higher -}}
    {{- $merged := fromYaml (first .) -}}
    {{- with $merged.Error }}{{ fail (printf "the values under the overrides in '%s' give invalid YAML: %s" (index $ 1) .) }}{{ end -}}
    {{- /* YAML reads "key: null" and a key that an `if` left empty alike. In this copy they differ. */ -}}
    {{- $written := $higher -}}
    {{- if contains ": null" $text }}{{ $written = replace ": null" ": true" $text | fromYaml }}{{ end -}}
    {{- include "common.merge" (list $merged $higher $written) -}}
    {{- toYaml $merged -}}
  {{- else -}}
    {{- first . -}}
  {{- end -}}
{{- end -}}

{{/*
Takes (list LOWER HIGHER WRITTEN) and changes LOWER. Maps merge, a written null deletes, an empty key
does nothing, and all else replaces. Helm's own merge would lose false, 0 and "".
*/}}
{{- define "common.merge" -}}
  {{- $lower := first . -}}
  {{- $written := last . -}}
  {{- range $key, $value := index . 1 -}}
    {{- if kindIs "map" $value -}}
      {{- if not (kindIs "map" (index $lower $key)) }}{{ $_ := set $lower $key dict }}{{ end -}}
      {{- include "common.merge" (list (index $lower $key) $value (index $written $key | default dict)) -}}
    {{- else if not (kindIs "invalid" $value) -}}
      {{- $_ := set $lower $key $value -}}
    {{- else if index $written $key -}}
      {{- $_ := unset $lower $key -}}
    {{- end -}}
  {{- end -}}
{{- end -}}
