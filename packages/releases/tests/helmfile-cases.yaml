# Repositories for helmfile.deployer.spec.ts. Each also has the chart `web`, which prints what it is given.
# REPOSITORY is a chart repository with its versions 1.0.0 and 1.1.0. The files under `encrypted` go through SOPS first.

- title: scalars among inline values
  files:
    helmfile.yaml.gotmpl: |
      releases:
      - name: web
        chart: ./web
        values:
        - {a: yes, b: on, c: 1.10, d: 010, e: 0o17, f: 0x1F, g: 1e3, h: 1_000, i: 1:30, j: ~, k: 2020-01-02, l: "2020-01-02", m: 12345678901234567890, n: 9007199254740993, o: 1000000, p: 1.0, q: "", r: -0, s: +1, t: 0b11, u: 2001-12-14t21:59:43.10-05:00, v: N, w: "y", x: !!str 1, y: 089, z: .5, "007": bond, aa: "1e3", ab: "0o17", ac: "1:30", ad: =, af: 1e21, ag: 100000000.0, ah: 2020-01-02 10:00:00, ai: " a\n b\n"}

- title: keys that are not text
  files:
    helmfile.yaml.gotmpl: |
      releases:
      - name: web
        chart: ./web
        values:
        - {tcp: {9000: a}, nested: {010: a, 1.10: c, yes: d, True: e, 0x10: h, "011": q}}

- title: an environment's values over each other
  environment: prod
  files:
    helmfile.yaml.gotmpl: |
      environments:
        prod:
          values:
          - {a: {b: 1, c: [1,2,3], d: x, e: {f: 1}, g: true, h: 5, i: s, j: [1], k: {z: 1}, l: str, m: {z: 1}}}
          - {a: {b: null, c: [9], d: "", e: {}, g: false, h: 0, i: {x: 1}, j: [], k: str, l: [1], m: null}}
      ---
      releases:
      - {name: web, chart: ./web, values: [{{ toJson .Values }}]}

- title: an environment's values over the helmfile's own
  environment: prod
  files:
    helmfile.yaml.gotmpl: |
      values:
      - {a: {b: 1, c: [1,2,3], d: x, e: {f: 1}, g: true, h: 5, i: s, j: [1], k: {z: 1}, l: str, m: {z: 1}, n: [{a: 1},{b: 2}], o: [1,2,3]}}
      environments:
        prod:
          values:
          - {a: {b: null, c: [9], d: "", e: {}, g: false, h: 0, i: {x: 1}, j: [], k: str, l: [1], m: null, n: [{c: 3}], o: [null, 7]}}
      ---
      releases:
      - {name: web, chart: ./web, values: [{v: {{ toJson .Values }}, e: {{ toJson .Environment.Values }}, s: {{ toJson .StateValues }} }]}

- title: environment values from two parts
  environment: prod
  files:
    helmfile.yaml.gotmpl: |
      environments:
        prod:
          values:
          - {a: {b: 1, c: [1,2,3], d: x, e: {f: 1}, g: true, h: 5, i: s, j: [1], k: {z: 1}, l: str, m: {z: 1}, n: [{a: 1},{b: 2}], o: [1,2,3]}}
      ---
      environments:
        prod:
          values:
          - {a: {b: null, c: [9], d: "", e: {}, g: false, h: 0, i: {x: 1}, j: [], k: str, l: [1], m: null, n: [{c: 3}], o: [null, 7]}}
      ---
      releases:
      - {name: web, chart: ./web, values: [{v: {{ toJson .Values }} }, v.gotmpl]}
    v.gotmpl: |
      f: {{ toJson .Values }}
      e: {{ toJson .Environment.Values }}

- title: the helmfile's own values from two parts
  files:
    helmfile.yaml.gotmpl: |
      values:
      - {b: 1, c: [1,2,3], d: x, g: true, m: {z: 1}, o: [1,2,3], keep: 1}
      ---
      values:
      - {b: null, c: [9], d: "", g: false, m: null, o: [null, 7], seen: {{ .Values.keep }} }
      ---
      releases:
      - {name: web, chart: ./web, values: [{v: {{ toJson .Values }} }, v.gotmpl]}
    v.gotmpl: |
      f: {{ toJson .Values }}
      e: {{ toJson .Environment.Values }}

- title: what a template of environment values sees
  environment: prod
  files:
    helmfile.yaml.gotmpl: |
      values: [{d: 1}]
      environments:
        prod: {values: [{a: 1}, one.yaml, e.yaml.gotmpl]}
      ---
      releases:
      - {name: web, chart: ./web, values: [{{ toJson .Values }}]}
    one.yaml: |
      one: 1
    e.yaml.gotmpl: |
      seen: {{ toJson .Values }}
      env: {{ toJson .Environment.Values }}
      name: {{ .Environment.Name }}

- title: 'mergeStrategy: fallback'
  environment: prod
  files:
    helmfile.yaml.gotmpl: |
      environments:
        prod:
          mergeStrategy: fallback
          values: [a.yaml, b.yaml.gotmpl]
      ---
      releases:
      - {name: web, chart: ./web, values: [{v: {{ toJson .Values }} }]}
    a.yaml: |
      a: false
      b: null
      c: [1]
      d: {x: 1}
      e: [null, 2]
    b.yaml.gotmpl: |
      a: true
      b: 2
      c: [2,3]
      d: {y: {{ .Values.d.x }} }
      e: [5,6,7]

- title: bases that see each other, with paths from the helmfile
  environment: prod
  files:
    helmfile.yaml.gotmpl: |
      bases: [b/env.yaml, b/def.yaml.gotmpl, b/rel.yaml.gotmpl]
      ---
      releases:
      - {name: web, chart: ./web, values: [{{ toJson .Values }}]}
    b/env.yaml: |
      environments:
        prod: {values: [p.yaml, {l: [1,2]}]}
    p.yaml: |
      from: root
    b/p.yaml: |
      from: b
    b/def.yaml.gotmpl: |
      values: [{seen: {{ toJson .Values }}, r: {{ readFile "p.yaml" | quote }} }]
    b/rel.yaml.gotmpl: |
      releases:
      - {name: based, chart: ./web}

- title: bases beside releases
  environment: prod
  files:
    helmfile.yaml.gotmpl: |
      bases: [env.yaml, env2.yaml, rel.yaml]
      releases:
      - {name: web, chart: ./web, values: [v.gotmpl]}
    env.yaml: |
      environments:
        prod: {values: [{a: 1, l: [1,2]}]}
      values: [{d1: 1}]
    env2.yaml: |
      environments:
        prod: {values: [{b: 1, l: [3]}]}
      values: [{d2: 1}]
    rel.yaml: |
      releases:
      - {name: based, chart: ./web}
    v.gotmpl: |
      {{ toYaml .Values }}

- title: a base of several parts
  environment: prod
  files:
    helmfile.yaml.gotmpl: |
      bases: [b.yaml.gotmpl]
      ---
      releases:
      - {name: web, chart: ./web, values: [{{ toJson .Values }}, v.gotmpl]}
    b.yaml.gotmpl: |
      environments:
        prod: {values: [{a: 1}]}
      values: [{d: 1}]
      ---
      environments:
        prod: {values: [{b: {{ .Values.a }} }]}
      values: [{e: {{ .Values.d }} }]
    v.gotmpl: |
      f: {{ toJson .Values }}

- title: releases in two parts
  files:
    helmfile.yaml.gotmpl: |
      releases:
      - {name: one, chart: ./web}
      ---
      releases:
      - {name: two, chart: ./web}

- title: documents that a template makes
  files:
    helmfile.yaml.gotmpl: |
      {{ range list "a" "b" }}
      {{ "---" }}
      releases:
      - {name: {{ . }}, chart: ./web}
      {{ end }}

- title: Windows line ends and byte-order marks
  environment: prod
  files:
    helmfile.yaml.gotmpl: "environments:\r\n  prod: {values: [{a: 1}]}\r\n---\r\nreleases:\r\n- name: web\r\n  chart: ./web\r\n  values:\r\n  - a: {{ .Values.a }}\r\n    b: |\r\n      x\r\n      y\r\n  - v.gotmpl\r\n"
    v.gotmpl: "\uFEFFc: {{ readFile \"t\" | quote }}\r\n"
    t: "\uFEFFa\r\n"

- title: helmfile.d
  files:
    helmfile.d/01.yaml: |
      releases: [{name: a, chart: ../web}]
    helmfile.d/02.yml: |
      releases: [{name: b, chart: ../web, values: [v/x.yaml]}]
    helmfile.d/03.yaml.gotmpl: |
      releases: [{name: c{{ 1 }}, chart: ../web}]
    helmfile.d/04.gotmpl: |
      releases: [{name: d, chart: ../web}]
    helmfile.d/05.yml.gotmpl: |
      releases: [{name: e, chart: ../web}]
    helmfile.d/v/x.yaml: |
      a: 1

- title: values for a nested helmfile
  environment: prod
  files:
    helmfile.yaml.gotmpl: |
      environments:
        prod: {values: [{p: 1}]}
      ---
      helmfiles:
      - path: s/h.yaml.gotmpl
        values: [{l: [9], o: [null, 8], n: null, f: false, m: [{z: 1}]}, o.yaml.gotmpl]
    o.yaml.gotmpl: |
      seen: {{ toJson .Values }}
      name: "{{ .Environment.Name }}"
    s/o.yaml.gotmpl: |
      wrong: 1
    s/h.yaml.gotmpl: |
      values: [{l: [1,2], o: [1,2,3], n: 1, f: true, m: [{a: 1},{b: 1}]}]
      environments:
        prod: {values: [{e: 1, name: own}]}
      ---
      releases:
      - {name: web, chart: ../web, values: [{v: {{ toJson .Values }} }, ../v.gotmpl]}
    v.gotmpl: |
      f: {{ toJson .Values }}

- title: three levels of helmfiles
  environment: prod
  files:
    helmfile.yaml.gotmpl: |
      environments: {prod: {}}
      ---
      helmfiles:
      - {path: b.yaml, values: [{top: 1}]}
    b.yaml: |
      helmfiles:
      - c.yaml.gotmpl
      - {path: d.yaml.gotmpl, values: [{mid: 1}]}
    c.yaml.gotmpl: |
      environments: {prod: {}}
      ---
      releases: [{name: c, chart: ./web, values: [{{ toJson .Values }}]}]
    d.yaml.gotmpl: |
      releases: [{name: d, chart: ./web, values: [{{ toJson .Values }}]}]

- title: nested helmfiles without the environment
  environment: prod
  files:
    helmfile.yaml.gotmpl: |
      environments: {prod: {}}
      ---
      helmfiles:
      - a.yaml
      - b.yaml
      - {path: c.yaml, values: [{x: 1}]}
      - {path: d.yaml, values: [{x: 1}]}
      - {path: e.yaml, values: []}
      - {path: f.yaml, values: [{}]}
      releases: [{name: top, chart: ./web}]
    a.yaml: |
      releases: [{name: a, chart: ./web}]
    b.yaml: |
      environments: {dev: {}}
      ---
      releases: [{name: b, chart: ./web}]
    c.yaml: |
      releases: [{name: c, chart: ./web}]
    d.yaml: |
      environments: {dev: {}}
      ---
      releases: [{name: d, chart: ./web}]
    e.yaml: |
      releases: [{name: e, chart: ./web}]
    f.yaml: |
      releases: [{name: f, chart: ./web}]

- title: selectors
  files:
    helmfile.yaml.gotmpl: |
      helmfiles:
      - {path: a.yaml, selectors: ["tier=front,name!=a2", name=a3]}
      - {path: b.yaml, selectors: [team=x]}
      - {path: c.yaml, selectors: [chart=web]}
    a.yaml: |
      helmfiles:
      - n1.yaml
      - {path: n2.yaml, selectors: []}
      - {path: n3.yaml, selectorsInherited: true}
      - {path: n4.yaml, selectors: [name=n4]}
      releases:
      - {name: a1, chart: ./web, labels: {tier: front}}
      - {name: a2, chart: ./web, labels: {tier: front}}
      - {name: a3, chart: ./web, needs: [a4]}
      - {name: a4, chart: ./web}
    n1.yaml: |
      releases: [{name: n1, chart: ./web}]
    n2.yaml: |
      releases: [{name: n2, chart: ./web}]
    n3.yaml: |
      releases: [{name: n3, chart: ./web}]
    n4.yaml: |
      releases: [{name: n4, chart: ./web}]
    b.yaml: |
      commonLabels: {team: x}
      releases:
      - {name: b1, chart: ./web}
      - {name: b2, chart: ./web, labels: {team: y}}
    c.yaml: |
      releases:
      - {name: c1, chart: ./web, labels: {chart: other}}

- title: .Release and .Environment
  environment: prod
  files:
    helmfile.yaml.gotmpl: |
      environments: {prod: {kubeContext: envctx}}
      ---
      commonLabels: {c: common, both: common}
      helmDefaults: {kubeContext: defctx}
      releases:
      - {name: a, chart: ./web, version: 1.0.0, namespace: shop, labels: {x: 1, both: own}, values: [v.gotmpl]}
      - {name: b, chart: web, kubeContext: own, values: [v.gotmpl]}
    v.gotmpl: |
      r: {{ toJson .Release }}
      e: {{ toJson .Environment }}
      k: "{{ .KubeContext }}|{{ .Namespace }}|{{ .Chart }}"

- title: the helmfile's own namespace
  files:
    helmfile.yaml.gotmpl: |
      namespace: top
      kubeContext: topctx
      ---
      releases:
      - {name: a, chart: ./web, namespace: shop, values: [v.gotmpl, {inl: "{{ .Namespace }}"}], valuesTemplate: [{t: '{{`{{ .Release.Namespace }}/{{ .Namespace }}`}}'}]}
    v.gotmpl: |
      r: {{ toJson .Release }}
      k: "{{ .KubeContext }}|{{ .Namespace }}|{{ .Chart }}"

- title: inherit, with exceptions
  files:
    helmfile.yaml.gotmpl: |
      templates:
        a: {namespace: a, chart: ./web, labels: {a: 1, x: a}, values: [{a: 1, x: a}], set: [{name: sa, value: 1},{name: sx, value: a}], setString: [{name: ss, value: 1}], valuesTemplate: [{ta: 1, tx: a}], apiVersions: [a/v1]}
        b: {namespace: b, labels: {b: 1, x: b}, values: [{b: 1, x: b}], set: [{name: sx, value: b}], valuesTemplate: [{tx: b}], kubeVersion: 1.29.0}
        c: {inherit: [{template: a, except: [values]}], values: [{c: 1}]}
      releases:
      - {name: r1, inherit: [{template: a},{template: b}], values: [l.gotmpl], apiVersions: [b/v1]}
      - {name: r2, inherit: [{template: b},{template: a, except: [labels, set, valuesTemplate]}], values: [l.gotmpl], labels: {x: own}}
      - {name: r3, inherit: [{template: c}], namespace: own, values: [l.gotmpl]}
      - {name: r4, inherit: {template: c}}
    l.gotmpl: |
      l: {{ toJson .Release.Labels }}

- title: an inherited switch
  files:
    helmfile.yaml.gotmpl: |
      templates:
        on: {installed: true, chart: ./web}
        off: {installed: false, chart: ./web}
      releases:
      - {name: r1, inherit: [{template: on}], installed: false}
      - {name: r2, inherit: [{template: off}], installed: true}
      - {name: r3, inherit: [{template: off}]}
      - {name: r4, inherit: [{template: on}, {template: off}]}
      - {name: r5, inherit: [{template: off}, {template: on}]}
      - {name: r6, inherit: [{template: on}], installed: no}

- title: an heir that changes its template
  files:
    helmfile.yaml.gotmpl: |
      templates:
        base: {installed: false, chart: ./web}
        mid: {inherit: [{template: base}]}
        t: {chart: ./web, installedTemplate: '{{`{{ false }}`}}'}
      releases:
      - {name: r0, inherit: [{template: base}]}
      - {name: r1, inherit: [{template: mid}], installed: true}
      - {name: r2, inherit: [{template: base}]}
      - {name: r3, inherit: [{template: base}], installed: false}
      - {name: t0, inherit: [{template: t}]}
      - {name: t1, inherit: [{template: t}], installedTemplate: "true"}
      - {name: t2, inherit: [{template: t}]}

- title: defaultInherit
  files:
    helmfile.yaml.gotmpl: |
      templates:
        d: {namespace: d, values: [{d: 1}]}
        e: {values: [{d: 2}]}
      defaultInherit: d
      releases:
      - {name: r1, chart: ./web}
      - {name: r2, chart: ./web, inherit: [{template: e}]}
      - {name: r3, chart: ./web, inherit: [{template: d, except: [values]}]}

- title: anchors
  files:
    helmfile.yaml.gotmpl: |
      templates:
        d: &d
          chart: ./web
          namespace: '{{`{{ .Release.Name }}`}}-ns'
          missingFileHandler: Warn
          values:
          - c/{{`{{ .Release.Name }}`}}/{{`{{ .Environment.Name }}`}}.yaml
          - &v {x: {a: 1}}
        e: &e {namespace: e}
      releases:
      - name: a
        <<: *d
      - <<: [*e, *d]
        name: b
      - name: c
        values: [{x: {b: 1}, <<: *v}, {y: *v}]
        <<: *d
    c/a/default.yaml: |
      f: 1

- title: environment values by glob
  files:
    helmfile.yaml.gotmpl: |
      values: ["v/*"]
      ---
      releases: [{name: a, chart: ./web, values: [{{ toJson .Values }}]}]
    v/1.yaml: |
      a: 1
    v/B.yaml.gotmpl: |
      a: {{ 2 }}
    v/a.json: |
      {"b": 1.0, "c": 1000000}

- title: values files of several documents, or none
  files:
    helmfile.yaml.gotmpl: |
      values: [v.yaml]
      ---
      releases: [{name: a, chart: ./web, values: [{e: {{ toJson .Values }} }, v.yaml, w.gotmpl, e.yaml, e.gotmpl]}]
    v.yaml: |
      a: 1
      ---
      b: 2
    w.gotmpl: |
      c: 1
      ---
      d: 2
    e.yaml: ''
    e.gotmpl: |
      {{/* */}}

- title: a values file that mentions ref+
  files:
    helmfile.yaml.gotmpl: |
      releases: [{name: a, chart: ./web, values: [v.yaml]}]
    v.yaml: |
      # ref+ is mentioned here
      a: yes
      b: 010
      c: 2020-01-02

- title: null over the defaults of a chart
  files:
    helmfile.yaml.gotmpl: |
      releases: [{name: a, chart: ./web, values: [{a: null, b: {c: null}, z: null}, {l: []}]}]
    web/values.yaml: |
      a: 1
      b: {c: 1, d: 1}
      l: [1]
      n: null

- title: valuesTemplate
  files:
    helmfile.yaml.gotmpl: |
      values: [{n: 5, s: "a: b", m: {x: 1}}]
      ---
      releases:
      - name: a
        chart: ./web
        values: [{raw: '{{`{{ .Release.Name }}`}}', both: values}]
        valuesTemplate:
        - both: tpl
          n: '{{`{{ .Values.n }}`}}'
          q: '{{`{{ .Release.Name | quote }}`}}'
          g: '{{`{{ .Values | get "zz" "dflt" }}`}}'
          u: x-{{`{{ .Values.n }}`}}
          '{{`{{ .Release.Name }}`}}': key
          long: '{{`aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa bbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbb cccccccccccccccccccc {{ printf "%s   %s" "a b c d e f g" "x" }}`}}'
          block: |
            {{`{{ toYaml .Values.m }}`}}
            z
        - '{{`{{ .Release.Name }}`}}.yaml'
    a.yaml: |
      f: 1

- title: set and setString
  files:
    helmfile.yaml.gotmpl: |
      releases:
      - name: a
        chart: ./web
        set:
        - {name: a, value: 1}
        - {name: b, value: "x,y"}
        - {name: c, value: true}
        - {name: d, value: null}
        - {name: e, value: "null"}
        - {name: f, value: 1.10}
        - {name: 'g\.h', value: 'a\b'}
        - {name: 'i[1].j', value: "{x}"}
        - {name: k, values: [1, "a,b", true, yes]}
        - {name: l, file: f.txt}
        - {name: m, value: "a=b c"}
        - {name: n, value: 010}
        - {name: o, values: []}
        - {name: p, value: "x\ny"}
        - {name: q, value: 1000000}
        - {name: r, value: "[]"}
        - {name: t, value: False}
        setString:
        - {name: u, value: 1}
        - {name: v, values: [1, true]}
        - {name: w, file: f.txt}
        - {name: l, value: lost}
    f.txt: |
      line {{ 1 }}

- title: setTemplate
  files:
    helmfile.yaml.gotmpl: |
      values: [{x: 7}]
      ---
      releases:
      - name: a
        chart: ./web
        set: [{name: both, value: set}, {name: raw, value: '{{`{{ .Release.Name }}`}}'}]
        setTemplate:
        - {name: both, value: tpl}
        - {name: '{{`{{ .Release.Name }}`}}', value: '{{`{{ .Values.x }}`}}'}
        - {name: l, values: ['{{`{{ .Values.x }}`}}', 2]}
        - {name: f, file: '{{`{{ .Release.Name }}`}}.txt'}
    a.txt: |
      hi

- title: installed and condition
  files:
    helmfile.yaml.gotmpl: |
      values: [{a: {enabled: true}, b: {enabled: false}, c: {d: {enabled: true}}, s: {enabled: "true"}, n: {x: 1}}]
      ---
      releases:
      - {name: a, chart: ./web, condition: a.enabled}
      - {name: b, chart: ./web, condition: b.enabled}
      - {name: c, chart: ./web, condition: c.d.enabled}
      - {name: s, chart: ./web, condition: s.enabled}
      - {name: n, chart: ./web, condition: n.enabled}
      - {name: i1, chart: ./web, installed: no}
      - {name: i2, chart: ./web, installed: }
      - {name: i3, chart: ./web, installedTemplate: '{{`{{ eq .Release.Name "i3" }}`}}', installed: false}
      - {name: i4, chart: ./web, installedTemplate: '{{`{{ eq .Release.Name "x" }}`}}'}
      - {name: i5, chart: ./web, installed: false, values: [absent.yaml]}

- title: kubeVersion and apiVersions
  files:
    helmfile.yaml.gotmpl: |
      kubeVersion: 1.28.3
      apiVersions: [a/v1]
      releases:
      - {name: a, chart: ./web}
      - {name: b, chart: ./web, kubeVersion: v1.27.0, apiVersions: [b/v1]}
      - {name: c, chart: ./web, kubeVersion: 1.30}

- title: the arguments of helmDefaults
  files:
    helmfile.yaml.gotmpl: |
      helmDefaults:
        args: ["--set", "a=1", "--set-string=b=2", "--api-versions a/v1", "--kube-version=1.29.0", "--set c=x,d=y"]
      releases:
      - {name: a, chart: ./web, set: [{name: a, value: own}], kubeVersion: 1.27.0}

- title: a chart's CRDs, hooks and tests
  files:
    helmfile.yaml.gotmpl: |
      releases:
      - {name: a, chart: ./web, hooks: []}
    web/crds/c.yaml: |
      apiVersion: apiextensions.k8s.io/v1
      kind: CustomResourceDefinition
      metadata: {name: x.example.com}
    web/templates/h.yaml: |
      apiVersion: v1
      kind: Pod
      metadata: {name: hook, annotations: {helm.sh/hook: pre-install}}
      ---
      apiVersion: v1
      kind: Pod
      metadata: {name: test, annotations: {helm.sh/hook: test}}

- title: HELMFILE_NAMESPACE
  variables:
    HELMFILE_NAMESPACE: fromenv
  files:
    helmfile.yaml.gotmpl: |
      releases:
      - {name: a, chart: ./web, namespace: own, values: [{n: "{{ .Namespace }}"}]}

- title: helpers and control flow
  files:
    helmfile.yaml.gotmpl: |
      {{ define "x" }}own{{ end }}
      releases: [{name: a, chart: ./web, values: [{a: {{ include "h" . }}, b: {{ template "x" }} }, v/v.gotmpl]}]
    _h.tpl: |
      {{ define "h" }}root{{ end }}
    v/_h.tpl: |
      {{ define "h" }}sub{{ end }}
    v/v.gotmpl: |
      c: {{ include "h" . }}
      {{- range $i, $x := list 1 2 }}
      {{- if eq $x 1 }}{{ continue }}{{ else if and $x (not false) }}
      d: {{ $x }}
      {{- end }}{{ end }}
      {{- with $y := 0 }}{{ else with $z := 3 }}
      e: {{ $z }}{{ end }}
      {{- range 2 }}
      f{{ . }}: 1{{ end }}
      {{ if or true (fail "x") }}g: 1{{ end }}
      {{ range $k, $v := .Release.Labels }}
      l{{ $k }}: 1{{ end }}
      {{if(true)}}h: 1{{end}}

- title: template functions
  variables:
    HF: value
  files:
    helmfile.yaml.gotmpl: |
      values: [{a: {b: 1}, nul: null, big: 12345678, f: 1.50, one: 1.0, huge: 18446744073709551615, day: 2020-01-02, ports: {"80": x}, l: [{a: 1}, x]}]
      ---
      releases: [{name: a, chart: ./web, labels: {k: v}, values: [v.gotmpl]}]
    d/x.yaml: |
      k: 1
    d/z/y: ''
    e/z/y: ''
    _h.tpl: |
      {{ define "twice" }}{{ . }}{{ . }}{{ end }}
    v.gotmpl: |
      {{ define "own" }}own{{ end }}
      results:
      - {{ .Values | get "a.b" | toString | toJson }}
      - {{ .Values | get "a.x" 7 | toString | toJson }}
      - {{ .Values | get "nul" 7 | toString | toJson }}
      - {{ .Values | get "nul" | toJson | toString | toJson }}
      - {{ .Values | getOrNil "nul.x" | toJson | toString | toJson }}
      - {{ .Values | getOrNil "a.b.c" | toJson | toString | toJson }}
      - {{ .Values | getOrNil "x.y" | toJson | toString | toJson }}
      - {{ . | get "Values.a.b" | toString | toJson }}
      - {{ . | get "Release.Name" | toString | toJson }}
      - {{ . | getOrNil "Nope" | toJson | toString | toJson }}
      - {{ .Values | get ""  | toJson | len | toString | toJson }}
      - {{ .Values | get "a." | toJson | toString | toJson }}
      - {{ .Values | get "ports.80" | toString | toJson }}
      - {{ .Values.nul | toString | toJson }}
      - {{ .Values.big | toString | toJson }}
      - {{ .Values.f | toString | toJson }}
      - {{ .Values.day | toString | toJson }}
      - {{ .Values.day | toJson | toString | toJson }}
      - {{ .Values.a.b | kindOf | toString | toJson }}
      - {{ .Values.f | typeOf | toString | toJson }}
      - {{ .Values.a | typeOf | toString | toJson }}
      - {{ .Values.l | typeOf | toString | toJson }}
      - {{ (index .Values.l 0) | typeOf | toString | toJson }}
      - {{ .Values.one | toString | toJson }}
      - {{ index .Values "absent" | toString | toJson }}
      - {{ index .Values "absent" | default 3 | toString | toJson }}
      - {{ hasKey .Values "nul" | toString | toJson }}
      - {{ dig "a" "b" 0 .Values | toString | toJson }}
      - {{ dig "a" "b" 0 (.Values | merge (dict)) | toString | toJson }}
      - {{ sprigGet .Values "absent" | toString | toJson }}
      - {{ toYaml .Values | toString | toJson }}
      - {{ toYaml .Values.l | toString | toJson }}
      - {{ toYaml "yes" | toString | toJson }}
      - {{ toYaml "a\nb\n" | toString | toJson }}
      - {{ toYaml 1 | toString | toJson }}
      - {{ toYaml .Values.nul | toString | toJson }}
      - {{ toYaml (dict) | toString | toJson }}
      - {{ toYaml (list) | toString | toJson }}
      - {{ toYaml (dict "a10" 1 "a2" 2 "B" 3 "_" 4 "1" 5 "y" "n" "o" "0755" "p" "1:30" "q" " x" "r" "x\ty" "s" "é😀" "t" "a: b" "u" "" "v" "~" "w" "2020-01-02" "x" "a \nb") | toString | toJson }}
      - {{ toYaml (dict "l" (list (list 1 2) (dict "a" (list 1))) "long" (repeat 30 "word ")) | toString | toJson }}
      - {{ toYaml (dict "long" (repeat 30 "word " | trim)) | toString | toJson }}
      - {{ toYaml (splitList "," "a,b") | toString | toJson }}
      - {{ toYaml (split "," "a,b") | toString | toJson }}
      - {{ toYaml (fromJson "{\"a\":1000000,\"b\":1.5,\"c\":1e21,\"d\":12345678}") | toString | toJson }}
      - {{ toYaml .Release | toString | toJson }}
      - {{ toYaml .Environment | sha1sum | toString | toJson }}
      - {{ toYaml .Release.Labels | toString | toJson }}
      - {{ toYaml (until 2) | toString | toJson }}
      - {{ toYaml (semver "1.2.3") | toString | toJson }}
      - {{ printf "%v" .Release | toString | toJson }}
      - {{ fromYaml "a: 1" | toJson | toString | toJson }}
      - {{ fromYaml "- 1" | toJson | toString | toJson }}
      - {{ fromYaml "x" | toJson | toString | toJson }}
      - {{ fromYaml "" | toJson | toString | toJson }}
      - {{ fromYaml "" | typeOf | toString | toJson }}
      - {{ fromYaml "# c" | typeOf | toString | toJson }}
      - {{ fromYaml "a: 1\n---\nb: 2" | toJson | toString | toJson }}
      - {{ fromYaml "a: 1.0\nb: 0x10\nc: 1e3" | toYaml | toString | toJson }}
      - {{ fromYaml "a: {b: 1}" | setValueAtPath "a.c" 2 | toJson | toString | toJson }}
      - {{ fromYaml "a: {b: 1}" | setValueAtPath "z" (list 1) | toJson | toString | toJson }}
      - {{ required "m" 0 | toString | toJson }}
      - {{ required "m" false | toString | toJson }}
      - {{ required "m" (list) | toString | toJson }}
      - {{ env "HF" | toString | toJson }}
      - {{ env "NOPE" | toString | toJson }}
      - {{ requiredEnv "HF" | toString | toJson }}
      - {{ expandenv "$HF-${HF}-$NOPE-$-${-$$-${}-a$" | toString | toJson }}
      - {{ readFile "d/x.yaml" | toString | toJson }}
      - {{ readDir "d" | toJson | toString | toJson }}
      - {{ readDir "./d/" | toJson | toString | toJson }}
      - {{ readDir "d/../d" | toJson | toString | toJson }}
      - {{ readDir "e" | toJson | toString | toJson }}
      - {{ readDir "e" | len | toString | toJson }}
      - {{ (index (readDirEntries "d") 0).Name | toString | toJson }}
      - {{ (index (readDirEntries "d") 1).IsDir | toString | toJson }}
      - {{ list (isFile "d") (isDir "d") (isFile "d/x.yaml") (isDir "d/x.yaml") (isFile "no") (isDir "no") (isFile "") (isDir "") | toString | toJson }}
      - {{ tpl "{{ .a }}" (dict "a" 1) | toString | toJson }}
      - {{ tpl "{{ include \"twice\" 1 }}" . | toString | toJson }}
      - {{ tpl "{{ template \"twice\" 1 }}" . | toString | toJson }}
      - {{ tpl (readFile "d/x.yaml") . | toString | toJson }}
      - {{ include "twice" "a" | toString | toJson }}
      - {{ include "own" "a" | toString | toJson }}
      - {{ toJson .StateValues | len | toString | toJson }}
      - {{ .Environment.Name | toString | toJson }}
      - {{ list 1 2 | toString | toString | toJson }}
      - {{ add .Values.a.b 1 | toString | toJson }}
      - {{ eq .Values.a.b 1 | toString | toJson }}
      - {{ .Values.big | quote | toString | toJson }}
      - {{ .Values.big | toString | toString | toJson }}
      - {{ .Values.f | int | toString | toJson }}
      - {{ toPrettyJson .Values.a | toString | toJson }}
      - {{ toRawJson "<" | toString | toJson }}
      - {{ mustMergeOverwrite (deepCopy .Values.a) (dict "z" 1) | toJson | toString | toJson }}
      - {{ keys .Values | sortAlpha | join "," | toString | toJson }}
      - {{ "a" | b64enc | toString | toJson }}
      - {{ semverCompare ">1" "2.0.0" | toString | toJson }}
      - {{ ternary 1 2 true | toString | toJson }}
      - {{ osBase "a/b" | toString | toJson }}
      - {{ pluck "b" .Values.a | toString | toJson }}
      - {{ derivePassword 1 "long" "a" "b" "c" | toString | toJson }}

- title: brackets that are not indented
  files:
    helmfile.yaml.gotmpl: |
      values: [e.yaml]
      ---
      releases: [{name: a, chart: ./web, values: [v.gotmpl]}]
    v.gotmpl: |
      v: {{ toJson .Values | b64enc | b64dec | toJson }}
    e.yaml: |
      a:
        b: [
      1,
      2
      ]

- title: a text block that ends a part
  files:
    helmfile.yaml.gotmpl: |
      values:
      - a: |
          x
      ---
      releases: [{name: a, chart: ./web, values: [{{ toJson .Values }}]}]

- title: JSON patches and merge patches
  files:
    helmfile.yaml.gotmpl: |
      values: [{s: 1}]
      ---
      releases:
      - name: a
        namespace: shop
        chart: ./web
        values: [{v: 1}]
        set: [{name: s, value: 1}]
        strategicMergePatches:
        - {apiVersion: v1, kind: ConfigMap, metadata: {name: a}, data: {x: "yes", y: null, kube: null}}
        - p.yaml.gotmpl
        jsonPatches:
        - {target: {version: v1, kind: ConfigMap, name: a}, patch: [{op: add, path: /data/x, value: json}, {op: add, path: /data/j, value: "1"}]}
        - j.yaml
    p.yaml.gotmpl: |
      {apiVersion: v1, kind: ConfigMap, metadata: {name: a}, data: {p: "{{ .Values.s }}{{ .Release.Name }}"}}
      ---
      {apiVersion: v1, kind: ConfigMap, metadata: {name: a}, data: {q: "2"}}
    j.yaml: |
      target: {kind: ConfigMap}
      patch: [{op: add, path: /data/j1, value: a}]
      ---
      target: {kind: ConfigMap}
      patch: [{op: add, path: /data/j2, value: a}]

- title: flags that a patched chart loses
  variables:
    HF: x
  files:
    helmfile.yaml.gotmpl: |
      helmDefaults: {args: ["--set arg=1"]}
      releases:
      - name: a
        chart: ./web
        setString: [{name: s, value: 1}]
        env: [{name: e, value: HF}]
        strategicMergePatches: [{apiVersion: v1, kind: ConfigMap, metadata: {name: a}, data: {x: z}}]

- title: a patched chart's null defaults
  files:
    helmfile.yaml.gotmpl: |
      releases:
      - name: a
        chart: ./web
        values: [{c: null}]
        strategicMergePatches: [{apiVersion: v1, kind: ConfigMap, metadata: {name: a}, data: {x: z}}]
      - {name: b, chart: ./web, values: [{c: null}]}
    web/values.yaml: |
      a: null
      b: {x: null, y: 1}
      c: 1
      db: {gone: null}
    web/charts/db/Chart.yaml: |
      {apiVersion: v2, name: db, version: 1.0.0}
    web/charts/db/values.yaml: |
      gone: 1
      kept: 1

- title: a patch of a test
  files:
    helmfile.yaml.gotmpl: |
      releases:
      - name: a
        chart: ./web
        strategicMergePatches: [{apiVersion: v1, kind: Pod, metadata: {name: test}, spec: {hostname: x}}]
    web/templates/h.yaml: |
      apiVersion: v1
      kind: Pod
      metadata: {name: test, annotations: {helm.sh/hook: test}}

- title: patches and transformers from files
  files:
    helmfile.yaml.gotmpl: |
      releases:
      - {name: a, chart: ./web, strategicMergePatches: [p.yaml], transformers: [t.yaml], jsonPatches: [{target: {kind: ConfigMap}, path: p.yaml}]}
    web/p.yaml: |
      - {op: add, path: /data/j, value: a}
    t.yaml: |
      {apiVersion: builtin, kind: AnnotationsTransformer, metadata: {name: l}, annotations: {a: b}, fieldSpecs: [{path: metadata/annotations, create: true}]}
      ---
      {apiVersion: builtin, kind: LabelTransformer, metadata: {name: l}, labels: {a: b}, fieldSpecs: [{path: metadata/labels, create: true}]}
    p.yaml: |
      apiVersion: v1
      kind: ConfigMap
      metadata: {name: a}
      spec: {a: yes, b: 0755, c: 2020-01-02, d: 1.10, e: "on", f: 1.0}

- title: a transformer that reads a file
  files:
    helmfile.yaml.gotmpl: |
      releases:
      - name: a
        chart: ./web
        transformers: [{apiVersion: builtin, kind: PatchTransformer, metadata: {name: l}, path: p.yaml}]
    web/p.yaml: |
      {apiVersion: v1, kind: ConfigMap, metadata: {name: a}, data: {x: z}}

- title: forceNamespace
  files:
    helmfile.yaml.gotmpl: |
      releases:
      - {name: a, chart: ./web, namespace: shop, forceNamespace: forced}
      - name: b
        chart: ./web
        forceNamespace: forced
        strategicMergePatches: [{apiVersion: v1, kind: ConfigMap, metadata: {name: b, namespace: forced}, data: {x: z}}]
    web/crds/c.yaml: |
      apiVersion: apiextensions.k8s.io/v1
      kind: CustomResourceDefinition
      metadata: {name: x.example.com}
    web/templates/h.yaml: |
      apiVersion: v1
      kind: Pod
      metadata: {name: own, namespace: own}
      ---
      apiVersion: rbac.authorization.k8s.io/v1
      kind: ClusterRoleBinding
      metadata:
        name: crb
      subjects: [{kind: ServiceAccount, name: default}]
      ---
      apiVersion: v1
      kind: Pod
      metadata: {name: empty, namespace: ""}
      spec: {a: yes, b: 0755}

- title: a folder of manifests
  files:
    helmfile.yaml.gotmpl: |
      releases:
      - {name: a, chart: ./raw, namespace: shop}
      - {name: b, chart: ./raw}
    raw/a.yaml: |
      apiVersion: v1
      kind: Pod
      metadata: {name: p, annotations: {a: "{{ x }}"}}
      ---
      apiVersion: v1
      kind: Pod
      metadata: {name: own, namespace: own}
      ---
      apiVersion: v1
      kind: Namespace
      metadata: {name: n}
      ---
      apiVersion: v1
      kind: Pod
      metadata: {name: test, annotations: {helm.sh/hook: test}}
    raw/sub/b.yml: |
      {apiVersion: v1, kind: Pod, metadata: {name: sub}}
    raw/c.json: |
      {"apiVersion": "v1", "kind": "Pod", "metadata": {"name": "json"}}
    raw/_d.yaml: |
      {apiVersion: v1, kind: Pod, metadata: {name: underscore}}
    raw/.e.yaml: |
      {apiVersion: v1, kind: Pod, metadata: {name: dot}}

- title: a kustomization
  files:
    helmfile.yaml.gotmpl: |
      releases:
      - {name: a, chart: ./k, namespace: shop, values: [{namePrefix: p-, images: [{name: nginx, newTag: "1.2"}]}]}
      - {name: b, chart: ./k, values: [{nameSuffix: -s, namespace: v}]}
      - {name: c, chart: ./k, jsonPatches: [{target: {kind: Pod}, patch: [{op: add, path: /spec/hostname, value: h}]}]}
    k/kustomization.yaml: |
      resources: [p.yaml]
      configMapGenerator: [{name: g, literals: [a=1]}]
    k/p.yaml: |
      {apiVersion: v1, kind: Pod, metadata: {name: p}, spec: {containers: [{name: c, image: nginx, envFrom: [{configMapRef: {name: g}}]}]}}

- title: a kustomization that reads outside its folder
  files:
    helmfile.yaml.gotmpl: |
      releases:
      - {name: a, chart: ./k}
    k/kustomization.yaml: |
      resources: [../p.yaml]
    p.yaml: |
      {apiVersion: v1, kind: Pod, metadata: {name: p}}

- title: dependencies
  files:
    helmfile.yaml.gotmpl: |
      releases:
      - name: a
        chart: ./web
        dependencies: [{chart: ./db, version: 1.0.0}, {chart: ./db, alias: two, version: 1.0.0}, {chart: ./db, alias: off1, version: 1.0.0}]
        values: [{two: {x: 2}, off1: {enabled: false}, global: {g: 1}}]
        setString: [{name: db.s, value: 1}]
    db/Chart.yaml: |
      {apiVersion: v2, name: db, version: 1.0.0}
    db/values.yaml: |
      x: 1
    db/templates/a.yaml: |
      {apiVersion: v1, kind: ConfigMap, metadata: {name: {{ .Chart.Name }}}, data: {v: {{ toJson .Values | quote }}}}

- title: dependencies of a kustomization
  files:
    helmfile.yaml.gotmpl: |
      releases:
      - {name: a, chart: ./k, namespace: shop, dependencies: [{chart: ./web, version: 1.0.0}], values: [{namePrefix: p-, web: {x: 1}}]}
    k/kustomization.yaml: |
      namePrefix: own-
      resources: [p.yaml]
    k/p.yaml: |
      {apiVersion: v1, kind: Pod, metadata: {name: p}}

- title: the lock file
  files:
    helmfile.yaml.gotmpl: |
      repositories: [{name: r, url: "REPOSITORY"}]
      releases:
      - {name: a, chart: r/web, version: ^1, values: [v.gotmpl]}
      - {name: b, chart: r/web, values: [v.gotmpl]}
    v.gotmpl: |
      v: "{{ .Release.ChartVersion }}"
    helmfile.lock: |
      version: 1.5.2
      dependencies:
      - {name: web, repository: "REPOSITORY", version: 1.0.0}
      - {name: web, repository: "REPOSITORY", version: 1.1.0}
      digest: sha256:0
      generated: "2020-01-01T00:00:00Z"

- title: lockFilePath
  environment: prod
  files:
    helmfile.yaml.gotmpl: |
      environments: {prod: {}}
      ---
      lockFilePath: locks/{{ .Environment.Name }}.lock
      repositories: [{name: r, url: "REPOSITORY"}]
      releases: [{name: a, chart: r/web}]
    locks/prod.lock: |
      dependencies:
      - {name: web, repository: "REPOSITORY", version: 1.1.0}

- title: a repository from an earlier helmfile
  files:
    helmfile.yaml.gotmpl: |
      helmfiles: [first.yaml, a.yaml]
    first.yaml: |
      repositories: [{name: rs, url: "REPOSITORY"}]
      releases: [{name: first, chart: rs/web}]
    a.yaml: |
      releases: [{name: a, chart: rs/web}]

- title: secrets of an environment and of a release
  environment: prod
  encrypted:
    - env.yaml
    - s.yaml
    - j.json
  files:
    helmfile.yaml.gotmpl: |
      environments: {prod: {values: [{a: plain, keep: 1, l: [1,2]}], secrets: [env.yaml]}}
      ---
      releases:
      - name: a
        chart: ./web
        values: [{e: {{ toJson .Values }}, s: lost, t: '{{ typeOf .Values.big }} {{ .Values.big }}'}]
        secrets: [s.yaml, j.json]
        set: [{name: n, value: set}]
    env.yaml: |
      a: hunter2
      big: 12345678
      f: 1.5
      y: yes
      l: [3]
      o: 0755
      nul: null
      d: 2020-01-02
      huge: 9007199254740993
    s.yaml: |
      s: topsecret
      n: 1
      b: yes
      q: "no"
      d: 2020-01-02
    j.json: |
      {"j": 1000000}

- title: a template that is encrypted as a whole
  encrypted:
    - t.yaml.gotmpl
  files:
    helmfile.yaml.gotmpl: |
      releases: [{name: a, chart: ./web, secrets: [t.yaml.gotmpl]}]
    t.yaml.gotmpl: |
      tpl: {{ .Release.Name }}

- title: secrets inside the helmfile
  encrypted:
    - s.yaml
  files:
    helmfile.yaml.gotmpl: |
      releases:
      - name: a
        chart: ./web
        secrets:
        - {{ readFile "s.yaml" | nindent 4 }}
    s.yaml: |
      a: hunter2
      b: 1

- title: an empty patch
  files:
    helmfile.yaml.gotmpl: |
      releases:
      - {name: a, chart: ./web, strategicMergePatches: [p.yaml.gotmpl], setString: [{name: a, value: 1}]}
    p.yaml.gotmpl: |
      {{ if false }}a: 1{{ end }}

- title: a kustomization's values in a file
  files:
    helmfile.yaml.gotmpl: |
      releases: [{name: a, chart: ./k, values: [v.yaml]}]
    v.yaml: |
      images: [{name: nginx, newTag: 1.10}]
      nameSuffix: 007
    k/kustomization.yaml: |
      resources: [p.yaml]
    k/p.yaml: |
      {apiVersion: v1, kind: Pod, metadata: {name: p}, spec: {containers: [{name: c, image: nginx}]}}

- title: installedTemplate as text
  files:
    helmfile.yaml.gotmpl: |
      values: [{on: "yes"}]
      ---
      releases:
      - {name: a, chart: ./web, installedTemplate: '{{`{{ .Values.on }}`}}'}
      - {name: b, chart: ./web, installedTemplate: ''}

- title: mergeStrategy in a base
  environment: prod
  files:
    helmfile.yaml.gotmpl: |
      bases: [b.yaml]
      environments: {prod: {values: [{a: own, c: own}]}}
      ---
      releases: [{name: a, chart: ./web, values: [{{ toJson .Values }}]}]
    b.yaml: |
      environments: {prod: {mergeStrategy: fallback, values: [{a: base, b: base}]}}

- title: a repeated key
  isRefused: true
  files:
    helmfile.yaml.gotmpl: |
      values: [v.yaml]
      ---
      releases: [{name: a, chart: ./web, values: [{{ toJson .Values }}]}]
    v.yaml: |
      a: 1
      a: 2

- title: a condition without its values
  isRefused: true
  files:
    helmfile.yaml.gotmpl: |
      releases:
      - {name: a, chart: ./web, condition: a.enabled}

- title: absent environment values, whatever the helmfile's own handler says
  environment: prod
  isRefused: true
  files:
    helmfile.yaml.gotmpl: |
      missingFileHandler: Warn
      environments:
        prod: {values: [no.yaml, {a: 1}]}
      ---
      releases: [{name: a, chart: ./web}]

- title: a base of a base
  environment: prod
  isRefused: true
  files:
    helmfile.yaml.gotmpl: |
      bases: [b.yaml]
      ---
      releases:
      - {name: web, chart: ./web, values: [{{ toJson .Values }}]}
    b.yaml: |
      bases: [c.yaml]
    c.yaml: |
      environments:
        prod: {values: [{a: 1}]}

- title: two helmfiles with the usual names
  isRefused: true
  files:
    helmfile.yaml.gotmpl: |
      releases: [{name: tmpl, chart: ./web}]
    helmfile.yaml: |
      releases: [{name: plain, chart: ./web}]
