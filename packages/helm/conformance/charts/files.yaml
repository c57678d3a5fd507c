files:
  Chart.yaml: |
    apiVersion: v2
    name: app
    version: 1.0.0
  templates/out.yaml: |
    # {{ range $name, $_ := .Files }}{{ $name }} {{ end }}
  a.txt: |
    one
    two
  é.txt: "﻿é\r\n"
  .dot: ''
  d/b.txt: b
  d/e/c.txt: |+
    c

cases:
  - name: what .Files shows
    files:
      values.yaml: ''
      values-prod.yaml: ''
      values.schema.json: '{}'
      Chart.lock: ''
      requirements.yaml: ''
      crds/a.yaml: ''
      charts/x.prov: ''
      .helmignore: ''
    output: |
      ---
      # Source: app/templates/out.yaml
      # .dot .helmignore a.txt charts/x.prov crds/a.yaml d/b.txt d/e/c.txt values-prod.yaml é.txt
  - name: Get, GetBytes and Lines
    files:
      templates/out.yaml: |
        # {{ .Files.Get "é.txt" | quote }} {{ .Files.Get "../x" | quote }} {{ .Files.GetBytes "d/b.txt" }} {{ .Files.Lines "d/e/c.txt" | toJson }} {{ .Files.Lines "x" | toJson }} {{ index .Files "d/b.txt" | toString }}
    output: |
      ---
      # Source: app/templates/out.yaml
      # "é\r\n" "" [98] ["c",""] [] b
  - name: Lines of an empty file
    files:
      templates/out.yaml: '{{ .Files.Lines ".dot" }}'
    fails: true
    complaint:
      file: templates/out.yaml
      line: 1
      column: 9
      node: .Files.Lines
      message: 'error calling Lines: runtime error: index out of range [-1]'
  - name: AsConfig and AsSecrets
    files:
      templates/out.yaml: |
        a:
        {{ .Files.AsConfig | indent 2 }}
        b:
        {{ (.Files.Glob "d/**").AsSecrets | indent 2 }}
        c: {{ (.Files.Glob "x").AsConfig }}
    output: |
      ---
      # Source: app/templates/out.yaml
      a:
        .dot: ""
        a.txt: |
          one
          two
        b.txt: b
        c.txt: |+
          c
        
        é.txt: "é\r\n"
      b:
        b.txt: Yg==
        c.txt: YwoK
      c: {}
  - name: Glob
    files:
      templates/out.yaml: |-
        {{ range list `*` `**` `*.txt` `**.txt` `**/*.txt` `d/*` `d/**` `d/**/b.txt` `d/**/*.txt` `d/**/*` `d/?.txt` `{a,d/b}.*` `d/{b.txt,e/*}` `[a-c].txt` `d/[!a].txt` `[ab].txt` `[a-z0-9].txt` `[` `{a.txt` `a.txt}` `a\.txt` `` `./a.txt` `d/` `**/e/**` `*/*` `**/b.txt` `d/***` }}# {{ . }} ->{{ range $name, $_ := $.Files.Glob . }} {{ $name }}{{ end }}
        {{ end }}
    output: |
      ---
      # Source: app/templates/out.yaml
      # * -> .dot a.txt é.txt
      # ** -> .dot a.txt d/b.txt d/e/c.txt é.txt
      # *.txt -> a.txt é.txt
      # **.txt -> a.txt d/b.txt d/e/c.txt é.txt
      # **/*.txt -> d/b.txt d/e/c.txt
      # d/* -> d/b.txt
      # d/** -> d/b.txt d/e/c.txt
      # d/**/b.txt -> d/b.txt
      # d/**/*.txt -> d/e/c.txt
      # d/**/* -> d/e/c.txt
      # d/?.txt -> d/b.txt
      # {a,d/b}.* -> a.txt d/b.txt
      # d/{b.txt,e/*} -> d/b.txt d/e/c.txt
      # [a-c].txt -> a.txt
      # d/[!a].txt -> d/b.txt
      # [ab].txt -> a.txt
      # [a-z0-9].txt -> .dot a.txt d/b.txt d/e/c.txt é.txt
      # [ -> .dot a.txt d/b.txt d/e/c.txt é.txt
      # {a.txt -> a.txt
      # a.txt} ->
      # a\.txt -> a.txt
      #  ->
      # ./a.txt ->
      # d/ ->
      # **/e/** -> d/e/c.txt
      # */* -> d/b.txt
      # **/b.txt -> d/b.txt
      # d/*** -> d/b.txt d/e/c.txt
  - name: '.helmignore: "*.txt"'
    files:
      .helmignore: '*.txt'
    output: |
      ---
      # Source: app/templates/out.yaml
      # .dot .helmignore
  - name: '.helmignore: "/*.txt"'
    files:
      .helmignore: /*.txt
    output: |
      ---
      # Source: app/templates/out.yaml
      # .dot .helmignore d/b.txt d/e/c.txt
  - name: '.helmignore: "d/"'
    files:
      .helmignore: d/
    output: |
      ---
      # Source: app/templates/out.yaml
      # .dot .helmignore a.txt é.txt
  - name: '.helmignore: "a.txt/"'
    files:
      .helmignore: a.txt/
    output: |
      ---
      # Source: app/templates/out.yaml
      # .dot .helmignore a.txt d/b.txt d/e/c.txt é.txt
  - name: '.helmignore: "e"'
    files:
      .helmignore: e
    output: |
      ---
      # Source: app/templates/out.yaml
      # .dot .helmignore a.txt d/b.txt é.txt
  - name: '.helmignore: "d/*.txt"'
    files:
      .helmignore: d/*.txt
    output: |
      ---
      # Source: app/templates/out.yaml
      # .dot .helmignore a.txt d/e/c.txt é.txt
  - name: '.helmignore: "# a.txt\r\n  b.txt  \r\n"'
    files:
      .helmignore: "# a.txt\r\n  b.txt  \r\n"
    output: |
      ---
      # Source: app/templates/out.yaml
      # .dot .helmignore a.txt d/e/c.txt é.txt
  - name: '.helmignore: "\ufeff[a-b].txt"'
    files:
      .helmignore: ﻿[a-b].txt
    output: |
      ---
      # Source: app/templates/out.yaml
      # .dot .helmignore d/e/c.txt é.txt
  - name: '.helmignore: "[^a].txt"'
    files:
      .helmignore: '[^a].txt'
    output: |
      ---
      # Source: app/templates/out.yaml
      # .dot .helmignore a.txt
  - name: '.helmignore: "!*.txt"'
    files:
      .helmignore: '!*.txt'
    fails: true
    complaint:
      message: Chart.yaml file is missing
  - name: '.helmignore: "*.txt\n!a.txt"'
    files:
      .helmignore: |-
        *.txt
        !a.txt
    fails: true
    complaint:
      message: Chart.yaml file is missing
  - name: '.helmignore: "**/a"'
    files:
      .helmignore: '**/a'
    fails: true
    complaint:
      message: double-star (**) syntax is not supported
  - name: '.helmignore: "[a"'
    files:
      .helmignore: '[a'
    fails: true
    complaint:
      message: syntax error in pattern
  - name: '.helmignore: "templates/"'
    files:
      .helmignore: templates/
    output: |+
      
  - name: '.helmignore: ".*"'
    files:
      .helmignore: .*
    output: |
      ---
      # Source: app/templates/out.yaml
      # a.txt d/b.txt d/e/c.txt é.txt
