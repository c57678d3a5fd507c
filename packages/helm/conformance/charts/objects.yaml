files:
  Chart.yaml: |
    apiVersion: v2
    name: app
    version: 1.0.0
cases:
  - name: the least Chart.yaml
    files:
      templates/out.yaml: |
        # {{ toJson .Chart }}
      Chart.yaml: |
        name: app
        version: 1
    output: |
      ---
      # Source: app/templates/out.yaml
      # {"APIVersion":"v1","Annotations":null,"AppVersion":"","Condition":"","Dependencies":[],"Deprecated":false,"Description":"","Home":"","Icon":"","IsRoot":true,"Keywords":[],"KubeVersion":"","Maintainers":[],"Name":"app","Sources":[],"Tags":"","Type":"","Version":"1"}
  - name: a full Chart.yaml
    files:
      templates/out.yaml: |
        # {{ toJson .Chart }}
      Chart.yaml: |
        apiVersion: v2
        name: app
        version: 1.10
        appVersion: 1.123456789
        Description: "a\tb\nc\a é"
        keywords: [1, 2.50, 10000000000, 1.5e+10, yes]
        annotations: {a: 1, b: null}
        maintainers: [{name: a}]
        deprecated: true
        type: application
        unknown: [x]
    output: |
      ---
      # Source: app/templates/out.yaml
      # {"APIVersion":"v2","Annotations":{"a":"1","b":""},"AppVersion":"1.1234568","Condition":"","Dependencies":[],"Deprecated":true,"Description":"a b c é","Home":"","Icon":"","IsRoot":true,"Keywords":["1","2.5","10000000000","1.5e+10","true"],"KubeVersion":"","Maintainers":[{"Email":"","Name":"a","URL":""}],"Name":"app","Sources":[],"Tags":"","Type":"application","Version":"1.1"}
  - name: no name
    files:
      templates/out.yaml: |
        # {{ toJson .Chart }}
      Chart.yaml: |
        version: 1.0.0
    fails: true
    complaint:
      message: 'validation: chart.metadata.name is required'
  - name: no version
    files:
      templates/out.yaml: |
        # {{ toJson .Chart }}
      Chart.yaml: |
        name: app
    fails: true
    complaint:
      message: 'validation: chart.metadata.version is required'
  - name: a bad version
    files:
      templates/out.yaml: |
        # {{ toJson .Chart }}
      Chart.yaml: |
        apiVersion: v2
        name: app
        version: one
    fails: true
    complaint:
      message: 'validation: chart.metadata.version "one" is invalid'
  - name: a path for a name
    files:
      templates/out.yaml: |
        # {{ toJson .Chart }}
      Chart.yaml: |
        apiVersion: v2
        name: a/b
        version: 1.0.0
    fails: true
    complaint:
      message: 'validation: chart.metadata.name "a/b" is invalid'
  - name: a bad type
    files:
      templates/out.yaml: |
        # {{ toJson .Chart }}
      Chart.yaml: |
        apiVersion: v2
        name: app
        version: 1.0.0
        type: app
    fails: true
    complaint:
      message: 'validation: chart.metadata.type must be application or library'
  - name: a library
    files:
      templates/out.yaml: |
        # {{ toJson .Chart }}
      Chart.yaml: |
        apiVersion: v2
        name: app
        version: 1.0.0
        type: library
    fails: true
    complaint:
      message: library charts are not installable
  - name: apiVersion v3
    files:
      templates/out.yaml: |
        # {{ toJson .Chart }}
      Chart.yaml: |
        apiVersion: v3
        name: app
        version: 1.0.0
    fails: true
    complaint:
      message: invalid chart apiVersion
  - name: text for a flag
    files:
      templates/out.yaml: |
        # {{ toJson .Chart }}
      Chart.yaml: |
        apiVersion: v2
        name: app
        version: 1.0.0
        deprecated: "true"
    fails: true
    complaint:
      message: 'cannot load Chart.yaml: error unmarshaling JSON: while decoding JSON: json: cannot unmarshal string into Go struct field Metadata.deprecated of type bool'
  - name: text for a list
    files:
      templates/out.yaml: |
        # {{ toJson .Chart }}
      Chart.yaml: |
        apiVersion: v2
        name: app
        version: 1.0.0
        keywords: a
    fails: true
    complaint:
      message: 'cannot load Chart.yaml: error unmarshaling JSON: while decoding JSON: json: cannot unmarshal string into Go struct field Metadata.keywords of type []string'
  - name: an empty maintainer
    files:
      templates/out.yaml: |
        # {{ toJson .Chart }}
      Chart.yaml: |
        apiVersion: v2
        name: app
        version: 1.0.0
        maintainers: [null]
    fails: true
    complaint:
      message: 'validation: maintainers must not contain empty or null nodes'
  - name: an empty Chart.yaml
    files:
      templates/out.yaml: |
        # {{ toJson .Chart }}
      Chart.yaml: ''
    fails: true
    complaint:
      message: 'validation: chart.metadata.name is required'
  - name: a broken Chart.lock
    files:
      Chart.lock: |
        <<<<<<< HEAD
        digest: a
    fails: true
    complaint:
      message: 'cannot load Chart.lock: error converting YAML to JSON: yaml: line 2: mapping values are not allowed in this context'
  - name: types
    files:
      templates/out.yaml: |
        # {{ typeOf . }}{{ range $k, $v := . }} {{ $k }}={{ typeOf $v }}{{ end }} {{ typeOf .Chart.Annotations }} {{ typeOf .Release.Revision }}
    output: |
      ---
      # Source: app/templates/out.yaml
      # common.Values Capabilities=*common.Capabilities Chart=map[string]interface {} Files=engine.files Release=map[string]interface {} Subcharts=map[string]interface {} Template=common.Values Values=common.Values map[string]string int
  - name: .Release and .Template
    files:
      templates/out.yaml: |
        # {{ .Release }} {{ .Template }}
    flags:
      - --is-upgrade
    output: |
      ---
      # Source: app/templates/out.yaml
      # map[IsInstall:false IsUpgrade:true Name:rel Namespace:default Revision:1 Service:Helm] map[BasePath:app/templates Name:app/templates/out.yaml]
  - name: methods of .Values
    files:
      templates/out.yaml: |
        # {{ .Values.YAML | quote }} {{ (.Values.Table "a").b }} {{ .Values.PathValue "a.b" }} {{ typeOf .Values.AsMap }}
    flags:
      - --set
      - a.b=1
    output: |
      ---
      # Source: app/templates/out.yaml
      # "a:\n  b: 1\n" 1 1 map[string]interface {}
  - name: .Values with dict functions
    files:
      templates/out.yaml: |
        # {{ hasKey .Values "a" }} {{ keys .Values }} {{ merge (dict "c" 1) .Values }} {{ deepCopy .Values | typeOf }} {{ pick .Values "a" }} {{ get (unset .Values "a") "a" }} {{ empty .Values }}
    flags:
      - --set
      - a.b=1
    output: |
      ---
      # Source: app/templates/out.yaml
      # true [a] map[a:map[b:1] c:1] common.Values map[a:map[b:1]]  true
  - name: dig refuses .Values
    files:
      templates/out.yaml: |
        # {{ dig "a" "b" "none" .Values }}
    flags:
      - --set
      - a.b=1
    fails: true
    complaint:
      file: templates/out.yaml
      line: 1
      column: 5
      node: dig "a" "b" "none" .Values
      message: 'error calling dig: interface conversion: interface {} is common.Values, not map[string]interface {}'
  - name: dig takes .Values.AsMap
    files:
      templates/out.yaml: |
        # {{ dig "a" "b" "none" .Values.AsMap }}
    flags:
      - --set
      - a.b=1
    output: |
      ---
      # Source: app/templates/out.yaml
      # 1
  - name: a change through AsMap stays
    files:
      templates/out.yaml: |
        {{ $_ := set .Values.AsMap "c" 1 }}# {{ toJson .Values }}
    flags:
      - --set
      - a=1
    output: |
      ---
      # Source: app/templates/out.yaml
      # {"a":1,"c":1}
  - name: a copy of the root
    files:
      templates/out.yaml: |
        {{ $c := deepCopy . }}{{ $_ := set $c.Values "a" 2 }}# {{ .Values.a }} {{ $c.Values.a }} {{ $c.Files.Get "f" }} {{ $c.Capabilities.APIVersions.Has "v1" }}
      f: x
    flags:
      - --set
      - a=1
    output: |
      ---
      # Source: app/templates/out.yaml
      # 1 2 x true
  - name: .Capabilities
    files:
      templates/out.yaml: |
        # {{ toJson .Capabilities }}
    output: |
      ---
      # Source: app/templates/out.yaml
      # {"KubeVersion":{"Version":"v1.35.0","Major":"1","Minor":"35"},"APIVersions":["v1","admissionregistration.k8s.io/v1","admissionregistration.k8s.io/v1alpha1","admissionregistration.k8s.io/v1beta1","internal.apiserver.k8s.io/v1alpha1","apps/v1","apps/v1beta1","apps/v1beta2","authentication.k8s.io/v1","authentication.k8s.io/v1alpha1","authentication.k8s.io/v1beta1","authorization.k8s.io/v1","authorization.k8s.io/v1beta1","autoscaling/v1","autoscaling/v2","autoscaling/v2beta1","autoscaling/v2beta2","batch/v1","batch/v1beta1","certificates.k8s.io/v1","certificates.k8s.io/v1beta1","certificates.k8s.io/v1alpha1","coordination.k8s.io/v1alpha2","coordination.k8s.io/v1beta1","coordination.k8s.io/v1","discovery.k8s.io/v1","discovery.k8s.io/v1beta1","events.k8s.io/v1","events.k8s.io/v1beta1","extensions/v1beta1","flowcontrol.apiserver.k8s.io/v1","flowcontrol.apiserver.k8s.io/v1beta1","flowcontrol.apiserver.k8s.io/v1beta2","flowcontrol.apiserver.k8s.io/v1beta3","networking.k8s.io/v1","networking.k8s.io/v1beta1","node.k8s.io/v1","node.k8s.io/v1alpha1","node.k8s.io/v1beta1","policy/v1","policy/v1beta1","rbac.authorization.k8s.io/v1","rbac.authorization.k8s.io/v1beta1","rbac.authorization.k8s.io/v1alpha1","resource.k8s.io/v1","resource.k8s.io/v1beta2","resource.k8s.io/v1beta1","resource.k8s.io/v1alpha3","scheduling.k8s.io/v1alpha1","scheduling.k8s.io/v1beta1","scheduling.k8s.io/v1","storage.k8s.io/v1beta1","storage.k8s.io/v1","storage.k8s.io/v1alpha1","storagemigration.k8s.io/v1beta1","apiextensions.k8s.io/v1beta1","apiextensions.k8s.io/v1"],"HelmVersion":{"version":"v4.1.4","git_commit":"05fa37973dc9e42b76e1d2883494c87174b6074f","git_tree_state":"clean","go_version":"go1.25.9","kube_client_version":"v1.35"}}
  - name: declared APIs
    files:
      templates/out.yaml: |
        # {{ range list "a/v1" "a/v1/B" "apps/v1" "apps/v1/Deployment" }}{{ $.Capabilities.APIVersions.Has . }} {{ end }}
    flags:
      - --api-versions
      - a/v1/B
    output: |
      ---
      # Source: app/templates/out.yaml
      # false true true false
  - name: .Capabilities.KubeVersion as an argument
    files:
      templates/out.yaml: |
        # {{ toString .Capabilities.KubeVersion }} {{ printf "%+v" .Capabilities.KubeVersion }} {{ .Capabilities.KubeVersion.String }}
    output: |
      ---
      # Source: app/templates/out.yaml
      # {v1.35.0 v1.35.0 1 35} {Version:v1.35.0 normalizedVersion:v1.35.0 Major:1 Minor:35} v1.35.0
  - name: .Capabilities.HelmVersion
    files:
      templates/out.yaml: |
        # {{ .Capabilities.HelmVersion }} {{ .Capabilities.HelmVersion.Version }}
    output: |
      ---
      # Source: app/templates/out.yaml
      # {v4.1.4 05fa37973dc9e42b76e1d2883494c87174b6074f clean go1.25.9 v1.35} v4.1.4
  - name: --kube-version 1.29
    files:
      templates/out.yaml: |
        # {{ .Capabilities.KubeVersion }} {{ .Capabilities.KubeVersion.GitVersion }} {{ toJson .Capabilities.KubeVersion }}
    flags:
      - --kube-version
      - '1.29'
    output: |
      ---
      # Source: app/templates/out.yaml
      # v1.29 v1.29 {"Version":"v1.29","Major":"1","Minor":"29"}
  - name: --kube-version v1.29.3-gke.1+x
    files:
      templates/out.yaml: |
        # {{ .Capabilities.KubeVersion }} {{ .Capabilities.KubeVersion.GitVersion }} {{ toJson .Capabilities.KubeVersion }}
    flags:
      - --kube-version
      - v1.29.3-gke.1+x
    output: |
      ---
      # Source: app/templates/out.yaml
      # v1.29.3 v1.29.3-gke.1+x {"Version":"v1.29.3-gke.1+x","Major":"1","Minor":"29"}
  - name: --kube-version 1
    files:
      templates/out.yaml: |
        # {{ .Capabilities.KubeVersion }} {{ .Capabilities.KubeVersion.GitVersion }} {{ toJson .Capabilities.KubeVersion }}
    flags:
      - --kube-version
      - '1'
    fails: true
    complaint:
      message: 'invalid kube version ''1'': illegal version string "1"'
  - name: --kube-version 01.2
    files:
      templates/out.yaml: |
        # {{ .Capabilities.KubeVersion }} {{ .Capabilities.KubeVersion.GitVersion }} {{ toJson .Capabilities.KubeVersion }}
    flags:
      - --kube-version
      - '01.2'
    fails: true
    complaint:
      message: 'invalid kube version ''01.2'': illegal zero-prefixed version component "01" in "01.2"'
  - name: --kube-version 1.02.3
    files:
      templates/out.yaml: |
        # {{ .Capabilities.KubeVersion }} {{ .Capabilities.KubeVersion.GitVersion }} {{ toJson .Capabilities.KubeVersion }}
    flags:
      - --kube-version
      - 1.02.3
    output: |
      ---
      # Source: app/templates/out.yaml
      # v1.2.3 v1.02.3 {"Version":"v1.02.3","Major":"1","Minor":"2"}
  - name: kubeVersion >=1.29
    files:
      templates/out.yaml: |
        # {{ .Capabilities.KubeVersion }} {{ .Capabilities.KubeVersion.GitVersion }} {{ toJson .Capabilities.KubeVersion }}
      Chart.yaml: |
        apiVersion: v2
        name: app
        version: 1.0.0
        kubeVersion: ">=1.29"
    flags:
      - --kube-version
      - 1.29.3-gke.1
    output: |
      ---
      # Source: app/templates/out.yaml
      # v1.29.3 v1.29.3-gke.1 {"Version":"v1.29.3-gke.1","Major":"1","Minor":"29"}
  - name: kubeVersion >=1.30
    files:
      templates/out.yaml: |
        # {{ .Capabilities.KubeVersion }} {{ .Capabilities.KubeVersion.GitVersion }} {{ toJson .Capabilities.KubeVersion }}
      Chart.yaml: |
        apiVersion: v2
        name: app
        version: 1.0.0
        kubeVersion: ">=1.30"
    flags:
      - --kube-version
      - 1.29.3-gke.1
    fails: true
    complaint:
      message: 'chart requires kubeVersion: >=1.30 which is incompatible with Kubernetes v1.29.3-gke.1'
  - name: kubeVersion soon
    files:
      templates/out.yaml: |
        # {{ .Capabilities.KubeVersion }} {{ .Capabilities.KubeVersion.GitVersion }} {{ toJson .Capabilities.KubeVersion }}
      Chart.yaml: |
        apiVersion: v2
        name: app
        version: 1.0.0
        kubeVersion: "soon"
    flags:
      - --kube-version
      - 1.29.3-gke.1
    fails: true
    complaint:
      message: 'chart requires kubeVersion: soon which is incompatible with Kubernetes v1.29.3-gke.1'
