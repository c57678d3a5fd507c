files:
  Chart.yaml: |
    apiVersion: v2
    name: app
    version: 1.0.0
    dependencies:
      - {name: db, version: 1.x}
  templates/out.yaml: |
    # {{ toJson .Values }}
  charts/db/Chart.yaml: |
    apiVersion: v2
    name: db
    version: 1.0.0
  charts/db/values.yaml: |
    port: 5432
    auth: {user: admin}
  charts/db/templates/out.yaml: |
    # {{ .Chart.Name }} {{ toJson .Values }}
cases:
  - name: a parent overrides its subchart
    files:
      values.yaml: |
        db: {auth: {user: app}}
    output: |
      ---
      # Source: app/charts/db/templates/out.yaml
      # db {"auth":{"user":"app"},"global":{},"port":5432}
      ---
      # Source: app/templates/out.yaml
      # {"db":{"auth":{"user":"app"},"global":{},"port":5432}}
  - name: null deletes a default of a subchart
    flags:
      - --set
      - db.auth.user=null,db.port=null
    output: |
      ---
      # Source: app/charts/db/templates/out.yaml
      # db {"auth":{},"global":{}}
      ---
      # Source: app/templates/out.yaml
      # {"db":{"auth":{},"global":{}}}
  - name: null in the parent deletes a default of a subchart
    files:
      values.yaml: |
        db: {auth: null}
    output: |
      ---
      # Source: app/charts/db/templates/out.yaml
      # db {"global":{},"port":5432}
      ---
      # Source: app/templates/out.yaml
      # {"db":{"global":{},"port":5432}}
  - name: null over null, and over nothing
    files:
      values.yaml: |
        a: null
        b: {c: null, d: 1}
    flags:
      - --set
      - a=null,b.c=null,b.d=null,b.e=null,f=null
    output: |
      ---
      # Source: app/charts/db/templates/out.yaml
      # db {"auth":{"user":"admin"},"global":{},"port":5432}
      ---
      # Source: app/templates/out.yaml
      # {"b":{"c":null,"e":null},"db":{"auth":{"user":"admin"},"global":{},"port":5432},"f":null}
  - name: a probe is swapped by a null
    files:
      values.yaml: |
        probe: {httpGet: {path: /}}
      prod.yaml: |
        probe: {httpGet: null, exec: {command: [ok]}}
    flags:
      - -f
      - prod.yaml
    output: |
      ---
      # Source: app/charts/db/templates/out.yaml
      # db {"auth":{"user":"admin"},"global":{},"port":5432}
      ---
      # Source: app/templates/out.yaml
      # {"db":{"auth":{"user":"admin"},"global":{},"port":5432},"probe":{"exec":{"command":["ok"]}}}
  - name: false, zero and empty text override
    files:
      values.yaml: |
        a: true
        b: 1
        c: x
        d: [1]
        e: {f: 1}
      prod.yaml: |
        a: false
        b: 0
        c: ""
        d: []
        e: {}
    flags:
      - -f
      - prod.yaml
    output: |
      ---
      # Source: app/charts/db/templates/out.yaml
      # db {"auth":{"user":"admin"},"global":{},"port":5432}
      ---
      # Source: app/templates/out.yaml
      # {"a":false,"b":0,"c":"","d":[],"db":{"auth":{"user":"admin"},"global":{},"port":5432},"e":{"f":1}}
  - name: YAML 1.1 scalars
    files:
      values.yaml: |
        mode: 0644
        enabled: no
        word: "on"
      templates/out.yaml: |
        {{ omit .Values "db" | toYaml }}
    output: |
      ---
      # Source: app/charts/db/templates/out.yaml
      # db {"auth":{"user":"admin"},"global":{},"port":5432}
      ---
      # Source: app/templates/out.yaml
      enabled: false
      mode: 420
      word: "on"
  - name: a values file of several documents
    files:
      values.yaml: |
        a: {b: 1}
        ---
        ---
        a: {c: 2}
    output: |
      ---
      # Source: app/charts/db/templates/out.yaml
      # db {"auth":{"user":"admin"},"global":{},"port":5432}
      ---
      # Source: app/templates/out.yaml
      # {"a":{"b":1,"c":2},"db":{"auth":{"user":"admin"},"global":{},"port":5432}}
  - name: a values file that is a list
    files:
      values.yaml: |
        - a
    fails: true
    complaint:
      message: 'cannot load values.yaml: cannot unmarshal yaml document: error unmarshaling JSON: while decoding JSON: json: cannot unmarshal array into Go value of type map[string]interface {}'
  - name: a values file of comments
    files:
      values.yaml: |
        # none
    output: |
      ---
      # Source: app/charts/db/templates/out.yaml
      # db {"auth":{"user":"admin"},"global":{},"port":5432}
      ---
      # Source: app/templates/out.yaml
      # {"db":{"auth":{"user":"admin"},"global":{},"port":5432}}
  - name: anchors give separate copies
    files:
      values.yaml: |
        a: &x {k: 1}
        b: *x
      templates/out.yaml: |
        {{ $_ := set .Values.a "k" 2 }}# {{ toJson .Values }}
    output: |
      ---
      # Source: app/charts/db/templates/out.yaml
      # db {"auth":{"user":"admin"},"global":{},"port":5432}
      ---
      # Source: app/templates/out.yaml
      # {"a":{"k":2},"b":{"k":1},"db":{"auth":{"user":"admin"},"global":{},"port":5432}}
  - name: a subchart's section is not a map
    flags:
      - --set
      - db=1
    fails: true
    complaint:
      message: 'chart dependencies processing failed: type mismatch on db: %!t(int64=1)'
  - name: a subchart's section is null
    files:
      values.yaml: |
        db:
    fails: true
    complaint:
      message: 'chart dependencies processing failed: type mismatch on db: %!t(<nil>)'
  - name: a subchart's section is set to null
    flags:
      - --set
      - db=null
    fails: true
    complaint:
      message: 'chart dependencies processing failed: type mismatch on db: %!t(<nil>)'
  - name: globals go down, not up
    files:
      values.yaml: |
        global: {a: 1, m: {x: 1}}
      charts/db/values.yaml: |
        global: {a: 2, b: 2, m: {y: 2}}
    output: |
      ---
      # Source: app/charts/db/templates/out.yaml
      # db {"global":{"a":1,"b":2,"m":{"true":2,"x":1}}}
      ---
      # Source: app/templates/out.yaml
      # {"db":{"global":{"a":1,"b":2,"m":{"true":2,"x":1}}},"global":{"a":1,"m":{"x":1}}}
  - name: deep globals leak upwards
    files:
      values.yaml: |
        global: {a: {b: {x: 1}}}
      charts/db/values.yaml: |
        global: {a: {b: {y: 2}}}
    output: |
      ---
      # Source: app/charts/db/templates/out.yaml
      # db {"global":{"a":{"b":{"true":2,"x":1}}}}
      ---
      # Source: app/templates/out.yaml
      # {"db":{"global":{"a":{"b":{"true":2,"x":1}}}},"global":{"a":{"b":{"true":2,"x":1}}}}
  - name: a deleted global stays in the subchart
    files:
      values.yaml: |
        global: {a: 1}
    flags:
      - --set
      - global.a=null
    output: |
      ---
      # Source: app/charts/db/templates/out.yaml
      # db {"auth":{"user":"admin"},"global":{"a":1},"port":5432}
      ---
      # Source: app/templates/out.yaml
      # {"db":{"auth":{"user":"admin"},"global":{"a":1},"port":5432},"global":{}}
  - name: global is not a map
    files:
      values.yaml: |
        global: text
    output: |
      ---
      # Source: app/charts/db/templates/out.yaml
      # db {"auth":{"user":"admin"},"port":5432}
      ---
      # Source: app/templates/out.yaml
      # {"db":{"auth":{"user":"admin"},"port":5432},"global":"text"}
  - name: two aliases
    files:
      Chart.yaml: |
        apiVersion: v2
        name: app
        version: 1.0.0
        dependencies:
          - {name: db, version: 1.x, alias: one}
          - {name: db, version: 1.x, alias: two}
    flags:
      - --set
      - two.port=1
    output: |
      ---
      # Source: app/charts/one/templates/out.yaml
      # one {"auth":{"user":"admin"},"global":{},"port":5432}
      ---
      # Source: app/charts/two/templates/out.yaml
      # two {"auth":{"user":"admin"},"global":{},"port":1}
      ---
      # Source: app/templates/out.yaml
      # {"one":{"auth":{"user":"admin"},"global":{},"port":5432},"two":{"auth":{"user":"admin"},"global":{},"port":1}}
  - name: an alias without a version
    files:
      Chart.yaml: |
        apiVersion: v2
        name: app
        version: 1.0.0
        dependencies:
          - {name: db, alias: one}
    output: |
      ---
      # Source: app/charts/db/templates/out.yaml
      # db {"auth":{"user":"admin"},"global":{},"port":5432}
      ---
      # Source: app/templates/out.yaml
      # {"db":{"auth":{"user":"admin"},"global":{},"port":5432}}
  - name: an alias whose version is not met
    files:
      Chart.yaml: |
        apiVersion: v2
        name: app
        version: 1.0.0
        dependencies:
          - {name: db, version: 2.x, alias: one}
    output: |
      ---
      # Source: app/charts/db/templates/out.yaml
      # db {"auth":{"user":"admin"},"global":{},"port":5432}
      ---
      # Source: app/templates/out.yaml
      # {"db":{"auth":{"user":"admin"},"global":{},"port":5432}}
  - name: a missing dependency
    files:
      Chart.yaml: |
        apiVersion: v2
        name: app
        version: 1.0.0
        dependencies:
          - {name: cache, version: 1.x, condition: off}
    flags:
      - --set
      - off=false
    fails: true
    complaint:
      message: 'an error occurred while checking for chart dependencies. You may need to run `helm dependency build` to fetch missing dependencies: found in Chart.yaml, but missing in charts/ directory: cache'
  - name: a subchart's missing dependency
    files:
      charts/db/Chart.yaml: |
        apiVersion: v2
        name: db
        version: 1.0.0
        dependencies: [{name: gone, version: 1.x}]
    output: |
      ---
      # Source: app/charts/db/templates/out.yaml
      # db {"auth":{"user":"admin"},"global":{},"port":5432}
      ---
      # Source: app/templates/out.yaml
      # {"db":{"auth":{"user":"admin"},"global":{},"port":5432}}
  - name: an undeclared subchart
    files:
      Chart.yaml: |
        apiVersion: v2
        name: app
        version: 1.0.0
    output: |
      ---
      # Source: app/charts/db/templates/out.yaml
      # db {"auth":{"user":"admin"},"global":{},"port":5432}
      ---
      # Source: app/templates/out.yaml
      # {"db":{"auth":{"user":"admin"},"global":{},"port":5432}}
  - name: a condition
    files:
      Chart.yaml: |
        apiVersion: v2
        name: app
        version: 1.0.0
        dependencies:
          - {name: db, version: 1.x, condition: db.enabled}
    flags:
      - --set
      - db.enabled=false
    output: |
      ---
      # Source: app/templates/out.yaml
      # {"db":{"enabled":false}}
  - name: a condition in the subchart's defaults
    files:
      Chart.yaml: |
        apiVersion: v2
        name: app
        version: 1.0.0
        dependencies:
          - {name: db, version: 1.x, alias: one, condition: one.enabled}
      charts/db/values.yaml: |
        enabled: false
    output: |
      ---
      # Source: app/templates/out.yaml
      # {}
  - name: the first boolean condition decides
    files:
      Chart.yaml: |
        apiVersion: v2
        name: app
        version: 1.0.0
        dependencies:
          - {name: db, version: 1.x, condition: "a,b,c,d"}
    flags:
      - --set
      - b=text,c=false,d=true
    output: |
      ---
      # Source: app/templates/out.yaml
      # {"b":"text","c":false,"d":true}
  - name: a space after a comma spoils a condition
    files:
      Chart.yaml: |
        apiVersion: v2
        name: app
        version: 1.0.0
        dependencies:
          - {name: db, version: 1.x, condition: "a, b"}
    flags:
      - --set
      - b=false
    output: |
      ---
      # Source: app/charts/db/templates/out.yaml
      # db {"auth":{"user":"admin"},"global":{},"port":5432}
      ---
      # Source: app/templates/out.yaml
      # {"b":false,"db":{"auth":{"user":"admin"},"global":{},"port":5432}}
  - name: all tags false
    files:
      Chart.yaml: |
        apiVersion: v2
        name: app
        version: 1.0.0
        dependencies:
          - {name: db, version: 1.x, tags: [a, b]}
    flags:
      - --set
      - tags.a=false
    output: |
      ---
      # Source: app/templates/out.yaml
      # {"tags":{"a":false}}
  - name: one tag true
    files:
      Chart.yaml: |
        apiVersion: v2
        name: app
        version: 1.0.0
        dependencies:
          - {name: db, version: 1.x, tags: [a, b]}
    flags:
      - --set
      - tags.a=false,tags.b=true
    output: |
      ---
      # Source: app/charts/db/templates/out.yaml
      # db {"auth":{"user":"admin"},"global":{},"port":5432}
      ---
      # Source: app/templates/out.yaml
      # {"db":{"auth":{"user":"admin"},"global":{},"port":5432},"tags":{"a":false,"b":true}}
  - name: a condition beats tags
    files:
      Chart.yaml: |
        apiVersion: v2
        name: app
        version: 1.0.0
        dependencies:
          - {name: db, version: 1.x, tags: [a], condition: c}
    flags:
      - --set
      - tags.a=false,c=true
    output: |
      ---
      # Source: app/charts/db/templates/out.yaml
      # db {"auth":{"user":"admin"},"global":{},"port":5432}
      ---
      # Source: app/templates/out.yaml
      # {"c":true,"db":{"auth":{"user":"admin"},"global":{},"port":5432},"tags":{"a":false}}
  - name: a nested condition
    files:
      charts/db/Chart.yaml: |
        apiVersion: v2
        name: db
        version: 1.0.0
        dependencies: [{name: ui, version: 1.x, condition: ui.up}]
      charts/db/charts/ui/Chart.yaml: |
        apiVersion: v2
        name: ui
        version: 1.0.0
      charts/db/charts/ui/templates/out.yaml: |
        # ui
    flags:
      - --set
      - db.ui.up=false
    output: |
      ---
      # Source: app/charts/db/templates/out.yaml
      # db {"auth":{"user":"admin"},"global":{},"port":5432,"ui":{"up":false}}
      ---
      # Source: app/templates/out.yaml
      # {"db":{"auth":{"user":"admin"},"global":{},"port":5432,"ui":{"up":false}}}
  - name: import-values
    files:
      Chart.yaml: |
        apiVersion: v2
        name: app
        version: 1.0.0
        dependencies:
          - {name: db, version: 1.x, import-values: [data, {child: auth, parent: x.login}, {child: absent, parent: z}]}
      values.yaml: |
        size: 1
      charts/db/values.yaml: |
        auth: {user: admin}
        exports: {data: {size: 2, name: d}}
    flags:
      - --set
      - db.auth.user=other
    output: |
      ---
      # Source: app/charts/db/templates/out.yaml
      # db {"auth":{"user":"other"},"exports":{"data":{"name":"d","size":2}},"global":{}}
      ---
      # Source: app/templates/out.yaml
      # {"db":{"auth":{"user":"other"},"exports":{"data":{"name":"d","size":2}},"global":{}},"name":"d","size":1,"x":{"login":{"user":"admin"}}}
  - name: two imports to one place
    files:
      Chart.yaml: |
        apiVersion: v2
        name: app
        version: 1.0.0
        dependencies:
          - {name: db, version: 1.x, import-values: [{child: a, parent: x}, {child: b, parent: x}]}
      charts/db/values.yaml: |
        a: {k: 1}
        b: {k: 2, j: 2}
    output: |
      ---
      # Source: app/charts/db/templates/out.yaml
      # db {"a":{"j":2,"k":1},"b":{"j":2,"k":2},"global":{}}
      ---
      # Source: app/templates/out.yaml
      # {"db":{"a":{"j":2,"k":1},"b":{"j":2,"k":2},"global":{}},"x":{"j":2,"k":1}}
  - name: requirements.yaml
    files:
      Chart.yaml: |
        name: app
        version: 1.0.0
      requirements.yaml: |
        dependencies: [{name: db, version: 1.x, alias: one}]
      templates/out.yaml: |
        # {{ .Chart.APIVersion }} {{ len .Files }}
    output: |
      ---
      # Source: app/charts/one/templates/out.yaml
      # one {"auth":{"user":"admin"},"global":{},"port":5432}
      ---
      # Source: app/templates/out.yaml
      # v1 1
  - name: a library renders nothing
    files:
      charts/db/Chart.yaml: |
        apiVersion: v2
        name: db
        version: 1.0.0
        type: library
      charts/db/templates/bad.yaml: '{{ end }}'
    output: |
      ---
      # Source: app/templates/out.yaml
      # {"db":{"auth":{"user":"admin"},"global":{},"port":5432}}
  - name: a dot in the name of a subchart
    files:
      Chart.yaml: |
        apiVersion: v2
        name: app
        version: 1.0.0
      charts/db/Chart.yaml: |
        apiVersion: v2
        name: my.db
        version: 1.0.0
    output: |
      ---
      # Source: app/charts/my.db/templates/out.yaml
      # my.db {}
      ---
      # Source: app/templates/out.yaml
      # {"my.db":{"auth":{"user":"admin"},"global":{},"port":5432}}
  - name: a subchart's template changes its parent's values
    files:
      charts/db/templates/out.yaml: '{{ $_ := set .Values "port" 1 }}'
    output: |
      ---
      # Source: app/templates/out.yaml
      # {"db":{"auth":{"user":"admin"},"global":{},"port":1}}
  - name: .Subcharts
    files:
      templates/out.yaml: |
        # {{ .Subcharts.db.Values.port }} {{ .Subcharts.db.Chart.IsRoot }} {{ .Subcharts.db.Template.Name }} {{ typeOf .Values.db }}
    output: |
      ---
      # Source: app/charts/db/templates/out.yaml
      # db {"auth":{"user":"admin"},"global":{},"port":5432}
      ---
      # Source: app/templates/out.yaml
      # 5432 false app/charts/db/templates/out.yaml map[string]interface {}
  - name: a parent overrides a helper
    files:
      templates/out.yaml: '{{ define "n" }}app{{ end }}'
      charts/db/templates/out.yaml: |
        {{ define "n" }}db{{ end }}# {{ include "n" . }}
    output: |
      ---
      # Source: app/charts/db/templates/out.yaml
      # app
  - name: folders in charts/ that start with _ or . are skipped
    files:
      charts/_old/x: ''
      charts/.keep: ''
    output: |
      ---
      # Source: app/charts/db/templates/out.yaml
      # db {"auth":{"user":"admin"},"global":{},"port":5432}
      ---
      # Source: app/templates/out.yaml
      # {"db":{"auth":{"user":"admin"},"global":{},"port":5432}}
  - name: a stray file in charts/
    files:
      charts/README.md: ''
    fails: true
    complaint:
      message: 'error unpacking subchart README.md in app: Chart.yaml file is missing'
  - name: a condition whose last byte would be a no-break space
    files:
      Chart.yaml: |
        apiVersion: v2
        name: app
        version: 1.0.0
        dependencies:
          - {name: db, version: 1.x, condition: voilà}
      values.yaml: |
        voilà: false
    output: |
      ---
      # Source: app/templates/out.yaml
      # {"voilà":false}
