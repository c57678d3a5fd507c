files:
  Chart.yaml: |
    apiVersion: v2
    name: app
    version: 1.0.0
cases:
  - name: nothing
    output: |+
      
  - name: kinds in install order
    files:
      templates/b.yaml: |
        kind: Zebra
        metadata:
          name: b
        ---
        kind: Service
        metadata:
          name: b
        ---
        kind: Apple
        metadata:
          name: b
        ---
        kind: Namespace
        metadata:
          name: b
        ---
        # none
      templates/a.yaml: |
        kind: Service
        metadata:
          name: a
    output: |
      ---
      # Source: app/templates/b.yaml
      kind: Namespace
      metadata:
        name: b
      ---
      # Source: app/templates/a.yaml
      kind: Service
      metadata:
        name: a
      ---
      # Source: app/templates/b.yaml
      kind: Service
      metadata:
        name: b
      ---
      # Source: app/templates/b.yaml
      # none
      ---
      # Source: app/templates/b.yaml
      kind: Apple
      metadata:
        name: b
      ---
      # Source: app/templates/b.yaml
      kind: Zebra
      metadata:
        name: b
  - name: hooks come last
    files:
      templates/a.yaml: |
        kind: Deployment
        metadata:
          name: a
        ---
        kind: Job
        metadata:
          name: h
          annotations:
            helm.sh/hook: post-install
      templates/b/c.yaml: |
        kind: Service
        metadata:
          name: a
        ---
        kind: Pod
        metadata:
          name: t
          annotations:
            helm.sh/hook: test
      crds/x.yaml: |
        kind: CustomResourceDefinition
        metadata:
          name: {{ x }}
        ---
        kind: CustomResourceDefinition
        metadata:
          name: y
      crds/README.md: |
        no
    output: |
      ---
      # Source: app/templates/b/c.yaml
      kind: Service
      metadata:
        name: a
      ---
      # Source: app/templates/a.yaml
      kind: Deployment
      metadata:
        name: a
      ---
      # Source: app/templates/b/c.yaml
      kind: Pod
      metadata:
        name: t
        annotations:
          helm.sh/hook: test
      ---
      # Source: app/templates/a.yaml
      kind: Job
      metadata:
        name: h
        annotations:
          helm.sh/hook: post-install
  - name: --include-crds
    files:
      templates/a.yaml: |
        kind: Deployment
        metadata:
          name: a
        ---
        kind: Job
        metadata:
          name: h
          annotations:
            helm.sh/hook: post-install
      templates/b/c.yaml: |
        kind: Service
        metadata:
          name: a
        ---
        kind: Pod
        metadata:
          name: t
          annotations:
            helm.sh/hook: test
      crds/x.yaml: |
        kind: CustomResourceDefinition
        metadata:
          name: {{ x }}
        ---
        kind: CustomResourceDefinition
        metadata:
          name: y
      crds/README.md: |
        no
    flags:
      - --include-crds
    output: |
      ---
      # Source: app/crds/x.yaml
      kind: CustomResourceDefinition
      metadata:
        name: {{ x }}
      ---
      kind: CustomResourceDefinition
      metadata:
        name: y

      ---
      # Source: app/templates/b/c.yaml
      kind: Service
      metadata:
        name: a
      ---
      # Source: app/templates/a.yaml
      kind: Deployment
      metadata:
        name: a
      ---
      # Source: app/templates/b/c.yaml
      kind: Pod
      metadata:
        name: t
        annotations:
          helm.sh/hook: test
      ---
      # Source: app/templates/a.yaml
      kind: Job
      metadata:
        name: h
        annotations:
          helm.sh/hook: post-install
  - name: --skip-tests
    files:
      templates/a.yaml: |
        kind: Deployment
        metadata:
          name: a
        ---
        kind: Job
        metadata:
          name: h
          annotations:
            helm.sh/hook: post-install
      templates/b/c.yaml: |
        kind: Service
        metadata:
          name: a
        ---
        kind: Pod
        metadata:
          name: t
          annotations:
            helm.sh/hook: test
      crds/x.yaml: |
        kind: CustomResourceDefinition
        metadata:
          name: {{ x }}
        ---
        kind: CustomResourceDefinition
        metadata:
          name: y
      crds/README.md: |
        no
    flags:
      - --skip-tests
    output: |
      ---
      # Source: app/templates/b/c.yaml
      kind: Service
      metadata:
        name: a
      ---
      # Source: app/templates/a.yaml
      kind: Deployment
      metadata:
        name: a
      ---
      # Source: app/templates/a.yaml
      kind: Job
      metadata:
        name: h
        annotations:
          helm.sh/hook: post-install
  - name: --no-hooks
    files:
      templates/a.yaml: |
        kind: Deployment
        metadata:
          name: a
        ---
        kind: Job
        metadata:
          name: h
          annotations:
            helm.sh/hook: post-install
      templates/b/c.yaml: |
        kind: Service
        metadata:
          name: a
        ---
        kind: Pod
        metadata:
          name: t
          annotations:
            helm.sh/hook: test
      crds/x.yaml: |
        kind: CustomResourceDefinition
        metadata:
          name: {{ x }}
        ---
        kind: CustomResourceDefinition
        metadata:
          name: y
      crds/README.md: |
        no
    flags:
      - --no-hooks
    output: |
      ---
      # Source: app/templates/b/c.yaml
      kind: Service
      metadata:
        name: a
      ---
      # Source: app/templates/a.yaml
      kind: Deployment
      metadata:
        name: a
  - name: --show-only templates/b/* --show-only templates/a.yaml
    files:
      templates/a.yaml: |
        kind: Deployment
        metadata:
          name: a
        ---
        kind: Job
        metadata:
          name: h
          annotations:
            helm.sh/hook: post-install
      templates/b/c.yaml: |
        kind: Service
        metadata:
          name: a
        ---
        kind: Pod
        metadata:
          name: t
          annotations:
            helm.sh/hook: test
      crds/x.yaml: |
        kind: CustomResourceDefinition
        metadata:
          name: {{ x }}
        ---
        kind: CustomResourceDefinition
        metadata:
          name: y
      crds/README.md: |
        no
    flags:
      - --show-only
      - templates/b/*
      - --show-only
      - templates/a.yaml
    output: |
      ---
      # Source: app/templates/b/c.yaml
      kind: Service
      metadata:
        name: a
      ---
      # Source: app/templates/b/c.yaml
      kind: Pod
      metadata:
        name: t
        annotations:
          helm.sh/hook: test
      ---
      # Source: app/templates/a.yaml
      kind: Deployment
      metadata:
        name: a
      ---
      # Source: app/templates/a.yaml
      kind: Job
      metadata:
        name: h
        annotations:
          helm.sh/hook: post-install
  - name: --show-only templates/*.txt
    files:
      templates/a.yaml: |
        kind: Deployment
        metadata:
          name: a
        ---
        kind: Job
        metadata:
          name: h
          annotations:
            helm.sh/hook: post-install
      templates/b/c.yaml: |
        kind: Service
        metadata:
          name: a
        ---
        kind: Pod
        metadata:
          name: t
          annotations:
            helm.sh/hook: test
      crds/x.yaml: |
        kind: CustomResourceDefinition
        metadata:
          name: {{ x }}
        ---
        kind: CustomResourceDefinition
        metadata:
          name: y
      crds/README.md: |
        no
    flags:
      - --show-only
      - templates/*.txt
    fails: true
    complaint:
      message: could not find template templates/*.txt in chart
  - name: --include-crds --show-only crds/x.yaml
    files:
      templates/a.yaml: |
        kind: Deployment
        metadata:
          name: a
        ---
        kind: Job
        metadata:
          name: h
          annotations:
            helm.sh/hook: post-install
      templates/b/c.yaml: |
        kind: Service
        metadata:
          name: a
        ---
        kind: Pod
        metadata:
          name: t
          annotations:
            helm.sh/hook: test
      crds/x.yaml: |
        kind: CustomResourceDefinition
        metadata:
          name: {{ x }}
        ---
        kind: CustomResourceDefinition
        metadata:
          name: y
      crds/README.md: |
        no
    flags:
      - --include-crds
      - --show-only
      - crds/x.yaml
    output: |
      ---
      # Source: app/crds/x.yaml
      kind: CustomResourceDefinition
      metadata:
        name: {{ x }}
  - name: only a hook
    files:
      templates/out.yaml: |
        kind: Job
        metadata:
          name: h
          annotations:
            helm.sh/hook: " Pre-Install , test-success"
    output: |
      
      ---
      # Source: app/templates/out.yaml
      kind: Job
      metadata:
        name: h
        annotations:
          helm.sh/hook: " Pre-Install , test-success"
  - name: an unknown hook
    files:
      templates/out.yaml: |
        kind: Job
        metadata:
          name: h
          annotations:
            helm.sh/hook: pre-install,crd-install
    output: |+
      
  - name: an empty hook
    files:
      templates/out.yaml: |
        kind: Job
        metadata:
          name: h
          annotations:
            helm.sh/hook: ""
    output: |+
      
  - name: markers in a row
    files:
      templates/out.yaml: |-
        ---
        ---
        a: 1
        ---

        ---
        ---
        b: 2
        ---
    output: |
      ---
      # Source: app/templates/out.yaml
      ---
      a: 1
      ---
      # Source: app/templates/out.yaml
      ---
      ---
      # Source: app/templates/out.yaml
      b: 2
  - name: text after a marker
    files:
      templates/out.yaml: |
        --- # one
        a: 1
        ---b: 2
    output: |
      ---
      # Source: app/templates/out.yaml
      # one
      a: 1
      ---
      # Source: app/templates/out.yaml
      b: 2
  - name: CRLF
    files:
      templates/out.yaml: "a: 1\r\n---\r\nb: 2\r\n"
    output: |
      ---
      # Source: app/templates/out.yaml
      a: 1
      ---
      # Source: app/templates/out.yaml
      b: 2
  - name: an indented document
    files:
      templates/out.yaml: |2
        
          a: 1
    output: |
      ---
      # Source: app/templates/out.yaml
      a: 1
  - name: a byte-order mark
    files:
      templates/out.yaml: |
        ﻿a: é
    output: |
      ---
      # Source: app/templates/out.yaml
      a: é
  - name: a repeated key
    files:
      templates/out.yaml: |
        a: 1
        a: 2
    output: |
      ---
      # Source: app/templates/out.yaml
      a: 1
      a: 2
  - name: not YAML
    files:
      templates/out.yaml: |
        a: b: c
    fails: true
    complaint:
      message: 'YAML parse error on app/templates/out.yaml: error converting YAML to JSON: yaml: mapping values are not allowed in this context'
  - name: a list
    files:
      templates/out.yaml: |
        - a
    fails: true
    complaint:
      message: 'YAML parse error on app/templates/out.yaml: error unmarshaling JSON: while decoding JSON: json: cannot unmarshal array into Go value of type util.SimpleHead'
  - name: plain text
    files:
      templates/out.yaml: |
        hello
    fails: true
    complaint:
      message: 'YAML parse error on app/templates/out.yaml: error unmarshaling JSON: while decoding JSON: json: cannot unmarshal string into Go value of type util.SimpleHead'
  - name: numbers for a kind, a name and an annotation
    files:
      templates/out.yaml: |
        kind: 1
        metadata: {name: 2, annotations: {a: 3, b: true, c: null}}
    output: |
      ---
      # Source: app/templates/out.yaml
      kind: 1
      metadata: {name: 2, annotations: {a: 3, b: true, c: null}}
  - name: a map for a name
    files:
      templates/out.yaml: |
        metadata: {name: {a: b}}
    fails: true
    complaint:
      message: 'YAML parse error on app/templates/out.yaml: error unmarshaling JSON: while decoding JSON: json: cannot unmarshal object into Go struct field .metadata.name of type string'
  - name: a list for annotations
    files:
      templates/out.yaml: |
        metadata: {annotations: []}
    fails: true
    complaint:
      message: 'YAML parse error on app/templates/out.yaml: error unmarshaling JSON: while decoding JSON: json: cannot unmarshal array into Go struct field .metadata.annotations of type map[string]string'
  - name: a map for an annotation
    files:
      templates/out.yaml: |
        metadata: {annotations: {a: {}}}
    fails: true
    complaint:
      message: 'YAML parse error on app/templates/out.yaml: error unmarshaling JSON: while decoding JSON: json: cannot unmarshal object into Go struct field .metadata.annotations of type string'
  - name: text for metadata
    files:
      templates/out.yaml: |
        metadata: a
    fails: true
    complaint:
      message: 'YAML parse error on app/templates/out.yaml: error unmarshaling JSON: while decoding JSON: json: cannot unmarshal string into Go struct field SimpleHead.metadata of type struct { Name string "json:\"name\""; Annotations map[string]string "json:\"annotations\"" }'
  - name: fields in another case
    files:
      templates/out.yaml: |
        Kind: Service
        ---
        KIND: Namespace
    output: |
      ---
      # Source: app/templates/out.yaml
      KIND: Namespace
      ---
      # Source: app/templates/out.yaml
      Kind: Service
  - name: <no value>
    files:
      templates/out.yaml: |
        a: {{ .Values.x }}|<no value>|{{ tpl "{{ .x }}" dict | len }}
    fails: true
    complaint:
      message: 'YAML parse error on app/templates/out.yaml: error converting YAML to JSON: yaml: did not find expected comment or line break'
  - name: notes are not output
    files:
      templates/NOTES.txt: 'a: b: c'
      templates/x/MY-NOTES.txt: 'a: b: c'
    output: |+
      
  - name: notes can fail
    files:
      templates/NOTES.txt: '{{ fail "no" }}'
    fails: true
    complaint:
      file: templates/NOTES.txt
      line: 1
      column: 3
      message: 'execution error: no'
  - name: partials are parsed, not run
    files:
      templates/_a.tpl: '{{ fail "no" }}'
      templates/.hidden: '{{ end }}'
    output: |+
      
  - name: a partial that does not parse
    files:
      templates/_a.tpl: '{{ end }}'
    fails: true
    complaint:
      file: templates/_a.tpl
      line: 1
      message: 'parse error: unexpected {{end}}'
  - name: templates run backwards by name, deepest first
    files:
      templates/a.yaml: |
        {{ $_ := set .Values "s" (print .Values.s "a") }}# {{ .Values.s }}
      templates/b.yaml: |
        {{ $_ := set .Values "s" (print .Values.s "b") }}# {{ .Values.s }}
      templates/d/c.yaml: |
        {{ $_ := set .Values "s" (print .Values.s "c") }}# {{ .Values.s }}
    output: |
      ---
      # Source: app/templates/a.yaml
      # <nil>cba
      ---
      # Source: app/templates/b.yaml
      # <nil>cb
      ---
      # Source: app/templates/d/c.yaml
      # <nil>c
  - name: the first file by name wins a define
    files:
      templates/out.yaml: |
        # {{ include "n" . }}
      templates/_a.tpl: '{{ define "n" }}a{{ end }}'
      templates/_b.tpl: '{{ define "n" }}b{{ end }}'
    output: |
      ---
      # Source: app/templates/out.yaml
      # a
  - name: a define in tpl ends with it
    files:
      templates/out.yaml: |
        {{ define "n" }}outer{{ end }}{{ define "m" }}{{ template "n" }}{{ end }}# {{ tpl `{{ define "n" }}inner{{ end }}{{ include "m" . }}` . }} {{ include "m" . }}
    output: |
      ---
      # Source: app/templates/out.yaml
      # inner outer
  - name: a file is included by its path
    files:
      templates/out.yaml: |
        # {{ include (print .Template.BasePath "/_a.txt") . }}
      templates/_a.txt: '{{ .Template.Name }}'
    output: |
      ---
      # Source: app/templates/out.yaml
      # app/templates/out.yaml
  - name: a recursion 1001 deep
    files:
      templates/out.yaml: |
        {{ define "r" }}{{ if gt . 1 }}{{ include "r" (sub . 1) }}{{ end }}{{ end }}# {{ include "r" 1001 }}.
    output: |
      ---
      # Source: app/templates/out.yaml
      # .
  - name: a recursion 1002 deep
    files:
      templates/out.yaml: |
        {{ define "r" }}{{ if gt . 1 }}{{ include "r" (sub . 1) }}{{ end }}{{ end }}# {{ include "r" 1002 }}.
    fails: true
    complaint:
      file: templates/out.yaml
      line: 1
      column: 34
      node: include "r" (sub . 1)
      message: 'error calling include: rendering template has a nested reference name: r: unable to execute template'
  - name: required accepts false, zero and empty lists
    files:
      templates/out.yaml: |
        # {{ required "" false }} {{ required "" 0 }} {{ required "" list }}
    output: |
      ---
      # Source: app/templates/out.yaml
      # false 0 []
  - name: required refuses empty text
    files:
      templates/out.yaml: '{{ required "x" "" }}'
    fails: true
    complaint:
      file: templates/out.yaml
      line: 1
      column: 3
      message: 'execution error: x'
  - name: lookup and getHostByName
    files:
      templates/out.yaml: |
        # {{ lookup "v1" "Secret" "a" "b" | toJson }} {{ getHostByName "localhost" | quote }}
    output: |
      ---
      # Source: app/templates/out.yaml
      # {} ""
