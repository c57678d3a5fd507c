files:
  Chart.yaml: |
    apiVersion: v2
    name: app
    version: 1.0.0
  templates/out.yaml: |
    # {{ toJson .Values }} {{ typeOf .Values.a }}
  base.yaml: |
    list: [p, {k: v}, [z]]
    map: {k: v}
    text: t
    nothing:
  note.txt: |
    one
    two
cases:
  - flags:
      - --set
      - a=1,b=-2,c=+3,d=007,e=0,f=1.5,g=-0,h=9223372036854775808,i=TRUE,j=False,k=NULL,l=é,m=x=y,n=1_0
    output: |
      ---
      # Source: app/templates/out.yaml
      # {"a":1,"b":-2,"c":3,"d":"007","e":0,"f":"1.5","g":0,"h":"9223372036854775808","i":true,"j":false,"k":null,"l":"é","m":"x=y","n":"1_0"} int64
  - flags:
      - --set
      - a=
    output: |
      ---
      # Source: app/templates/out.yaml
      # {"a":""} string
  - flags:
      - --set
      - a=,b=
    output: |
      ---
      # Source: app/templates/out.yaml
      # {"a":"","b":""} string
  - flags:
      - --set
      - a
    fails: true
    complaint:
      message: 'failed parsing --set data: key "a" has no value'
  - flags:
      - --set
      - a,b=1
    fails: true
    complaint:
      message: 'failed parsing --set data: key "a" has no value (cannot end with ,)'
  - flags:
      - --set
      - a=1,b
    fails: true
    complaint:
      message: 'failed parsing --set data: key "b" has no value'
  - flags:
      - --set
      - a=1,
    output: |
      ---
      # Source: app/templates/out.yaml
      # {"a":1} int64
  - flags:
      - --set
      - a=1,,
    fails: true
    complaint:
      message: 'failed parsing --set data: key "" has no value (cannot end with ,)'
  - flags:
      - --set
      - a.b.c=1,a.d=2
    output: |
      ---
      # Source: app/templates/out.yaml
      # {"a":{"b":{"c":1},"d":2}} map[string]interface {}
  - flags:
      - --set
      - a\.b=1,c=x\,y,d=\\,e=\n
    output: |
      ---
      # Source: app/templates/out.yaml
      # {"a.b":1,"c":"x,y","d":"\\","e":"n"} <nil>
  - flags:
      - --set
      - a={1,two,true,null}
    output: |
      ---
      # Source: app/templates/out.yaml
      # {"a":[1,"two",true,null]} []interface {}
  - flags:
      - --set
      - a={}
    output: |
      ---
      # Source: app/templates/out.yaml
      # {"a":[""]} []interface {}
  - flags:
      - --set
      - a={x}b=1
    output: |
      ---
      # Source: app/templates/out.yaml
      # {"a":["x"],"b":1} []interface {}
  - flags:
      - --set
      - a={x
    fails: true
    complaint:
      message: "failed parsing --set data: list must terminate with '}'"
  - flags:
      - --set
      - a=x}
    output: |
      ---
      # Source: app/templates/out.yaml
      # {"a":"x}"} string
  - flags:
      - --set
      - a=\{x}
    output: |
      ---
      # Source: app/templates/out.yaml
      # {"a":"{x}"} string
  - flags:
      - --set
      - a[2]=x
    output: |
      ---
      # Source: app/templates/out.yaml
      # {"a":[null,null,"x"]} []interface {}
  - flags:
      - --set
      - a[0].b=1,a[0].c=2,a[1][1]=3
    output: |
      ---
      # Source: app/templates/out.yaml
      # {"a":[{"b":1,"c":2},[null,3]]} []interface {}
  - flags:
      - --set
      - a[0]={x,y}
    output: |
      ---
      # Source: app/templates/out.yaml
      # {"a":[["x","y"]]} []interface {}
  - flags:
      - --set
      - a[-1]=x
    fails: true
    complaint:
      message: 'failed parsing --set data: negative -1 index not allowed'
  - flags:
      - --set
      - a[x]=1
    fails: true
    complaint:
      message: 'failed parsing --set data: error parsing index: strconv.Atoi: parsing "x": invalid syntax'
  - flags:
      - --set
      - a[65537]=1
    fails: true
    complaint:
      message: 'failed parsing --set data: index of 65537 is greater than maximum supported index of 65536'
  - flags:
      - --set
      - a[0]x=1
    fails: true
    complaint:
      message: "failed parsing --set data: unexpected data at end of array index: ['x']"
  - flags:
      - --set
      - a[0]=
    output: |
      ---
      # Source: app/templates/out.yaml
      # {"a":[""]} []interface {}
  - flags:
      - --set
      - a[0].b=
    output: |
      ---
      # Source: app/templates/out.yaml
      # {"a":[]} []interface {}
  - flags:
      - --set
      - a[0].b=,c=1
    output: |
      ---
      # Source: app/templates/out.yaml
      # {"a":[{"b":""}],"c":1} []interface {}
  - flags:
      - --set
      - a[0][0]=
    output: |
      ---
      # Source: app/templates/out.yaml
      # {"a":[[""]]} []interface {}
  - flags:
      - --set
      - =1
    output: |
      ---
      # Source: app/templates/out.yaml
      # {} <nil>
  - flags:
      - --set
      - a=1,a.b=2
    fails: true
    complaint:
      message: 'failed parsing --set data: unable to parse key: interface conversion: interface {} is int64, not map[string]interface {}'
  - flags:
      - --set
      - a=1,a[0]=2
    fails: true
    complaint:
      message: 'failed parsing --set data: unable to parse key: interface conversion: interface {} is int64, not []interface {}'
  - flags:
      - --set
      - ' a = b '
    output: |
      ---
      # Source: app/templates/out.yaml
      # {" a ":" b "} <nil>
  - flags:
      - --set
      - __proto__.x=1,constructor=2
    output: |
      ---
      # Source: app/templates/out.yaml
      # {"__proto__":{"x":1},"constructor":2} <nil>
  - flags:
      - --set
      - a.a.a.a.a.a.a.a.a.a.a.a.a.a.a.a.a.a.a.a.a.a.a.a.a.a.a.a.a.a.a=1
    output: |
      ---
      # Source: app/templates/out.yaml
      # {"a":{"a":{"a":{"a":{"a":{"a":{"a":{"a":{"a":{"a":{"a":{"a":{"a":{"a":{"a":{"a":{"a":{"a":{"a":{"a":{"a":{"a":{"a":{"a":{"a":{"a":{"a":{"a":{"a":{"a":{"a":1}}}}}}}}}}}}}}}}}}}}}}}}}}}}}}} map[string]interface {}
  - flags:
      - --set
      - a.a.a.a.a.a.a.a.a.a.a.a.a.a.a.a.a.a.a.a.a.a.a.a.a.a.a.a.a.a.a.a=1
    fails: true
    complaint:
      message: 'failed parsing --set data: value name nested level is greater than maximum supported nested level of 30'
  - flags:
      - -f
      - base.yaml
      - --set
      - list[1].j=w,list[2][1]=y,list[4]=q
    output: |
      ---
      # Source: app/templates/out.yaml
      # {"list":["p",{"j":"w","k":"v"},["z","y"],null,"q"],"map":{"k":"v"},"nothing":null,"text":"t"} <nil>
  - flags:
      - -f
      - base.yaml
      - --set
      - list[0].k=1
    output: |
      ---
      # Source: app/templates/out.yaml
      # {"list":[{"k":1},{"k":"v"},["z"]],"map":{"k":"v"},"nothing":null,"text":"t"} <nil>
  - flags:
      - -f
      - base.yaml
      - --set
      - list[1].k=
    output: |
      ---
      # Source: app/templates/out.yaml
      # {"list":["p",{"k":""},["z"]],"map":{"k":"v"},"nothing":null,"text":"t"} <nil>
  - flags:
      - -f
      - base.yaml
      - --set
      - list[0][0]=1
    fails: true
    complaint:
      message: 'failed parsing --set data: unable to parse key: interface conversion: interface {} is string, not []interface {}'
  - flags:
      - -f
      - base.yaml
      - --set
      - map.j=1
    output: |
      ---
      # Source: app/templates/out.yaml
      # {"list":["p",{"k":"v"},["z"]],"map":{"j":1,"k":"v"},"nothing":null,"text":"t"} <nil>
  - flags:
      - -f
      - base.yaml
      - --set
      - map=null
    output: |
      ---
      # Source: app/templates/out.yaml
      # {"list":["p",{"k":"v"},["z"]],"map":null,"nothing":null,"text":"t"} <nil>
  - flags:
      - -f
      - base.yaml
      - --set
      - text.k=1
    fails: true
    complaint:
      message: 'failed parsing --set data: unable to parse key: interface conversion: interface {} is string, not map[string]interface {}'
  - flags:
      - -f
      - base.yaml
      - --set
      - nothing.k=1
    fails: true
    complaint:
      message: 'failed parsing --set data: unable to parse key: interface conversion: interface {} is nil, not map[string]interface {}'
  - flags:
      - -f
      - base.yaml
      - --set
      - map[0]=1
    fails: true
    complaint:
      message: 'failed parsing --set data: unable to parse key: interface conversion: interface {} is map[string]interface {}, not []interface {}'
  - flags:
      - -f
      - base.yaml
      - --set
      - list.k=1
    fails: true
    complaint:
      message: 'failed parsing --set data: unable to parse key: interface conversion: interface {} is []interface {}, not map[string]interface {}'
  - flags:
      - --set-string
      - a=1,b=true,c=null,d={1,2}
    output: |
      ---
      # Source: app/templates/out.yaml
      # {"a":"1","b":"true","c":"null","d":["1","2"]} string
  - flags:
      - --set-literal
      - a=1,b=\,{x}
    output: |
      ---
      # Source: app/templates/out.yaml
      # {"a":"1,b=\\,{x}"} string
  - flags:
      - --set-literal
      - a.b[1].c,d=
    output: |
      ---
      # Source: app/templates/out.yaml
      # {"a":{"b":[null,{"c,d":""}]}} map[string]interface {}
  - flags:
      - --set-file
      - a=note.txt,b={note.txt}
    output: |
      ---
      # Source: app/templates/out.yaml
      # {"a":"one\ntwo\n","b":["one\ntwo\n"]} string
  - flags:
      - --set-file
      - a=absent.txt
    fails: true
    complaint:
      message: 'failed parsing --set-file data: open absent.txt: no such file or directory'
  - flags:
      - --set-json
      - a=1,b=[1,{"c":"],"}], d="x" ,e=null,f=,g=true
    output: |
      ---
      # Source: app/templates/out.yaml
      # {" d":"x","a":1,"b":[1,{"c":"],"}],"e":null,"f":null,"g":true} float64
  - flags:
      - --set-json
      - a[1]={"b":1e3}
    output: |
      ---
      # Source: app/templates/out.yaml
      # {"a":[null,{"b":1000}]} []interface {}
  - flags:
      - --set-json
      - a=
    output: |
      ---
      # Source: app/templates/out.yaml
      # {"a":null} <nil>
  - flags:
      - --set-json
      - a=x
    fails: true
    complaint:
      message: failed parsing --set-json data a=x
  - flags:
      - --set-json
      - a={"b":1
    fails: true
    complaint:
      message: failed parsing --set-json data a={"b":1
  - flags:
      - --set-json
      - a=1 b=2
    output: |
      ---
      # Source: app/templates/out.yaml
      # {"a":1,"b":2} float64
  - flags:
      - --set-json
      - ' {"a":{"b":1}}'
    output: |
      ---
      # Source: app/templates/out.yaml
      # {"a":{"b":1}} map[string]interface {}
  - flags:
      - --set-json
      - '{"a":1}x'
    fails: true
    complaint:
      message: 'failed parsing --set-json data JSON: {"a":1}x'
  - flags:
      - -f
      - base.yaml
      - --set-json
      - '{"map":{"j":1}}'
    output: |
      ---
      # Source: app/templates/out.yaml
      # {"list":["p",{"k":"v"},["z"]],"map":{"j":1,"k":"v"},"nothing":null,"text":"t"} <nil>
  - flags:
      - --set-literal
      - a=l
      - --set-string
      - a=s,b=s
      - --set
      - a=1,b=1,c=1
      - --set-json
      - a=2,b=2,c=2,d=2
    output: |
      ---
      # Source: app/templates/out.yaml
      # {"a":"l","b":"s","c":1,"d":2} string
