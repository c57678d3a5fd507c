files:
  Chart.yaml: |
    apiVersion: v2
    name: app
    version: 1.0.0
  templates/out.yaml: |
    # fits
  values.yaml: |
    a: text
cases:
  - name: a type
    files:
      values.schema.json: '{"properties": {"a": {"type": "string"}}}'
    output: |
      ---
      # Source: app/templates/out.yaml
      # fits
  - name: a wrong type
    files:
      values.schema.json: '{"properties": {"a": {"type": "integer"}}}'
    fails: true
  - name: the check is skipped
    files:
      values.schema.json: '{"properties": {"a": {"type": "integer"}}}'
    flags:
      - --skip-schema-validation
    output: |
      ---
      # Source: app/templates/out.yaml
      # fits
  - name: an integer from --set
    files:
      values.schema.json: '{"properties": {"a": {"type": "integer", "maximum": 5}}}'
    flags:
      - --set
      - a=5
    output: |
      ---
      # Source: app/templates/out.yaml
      # fits
  - name: a required key
    files:
      values.schema.json: '{"required": ["b"]}'
    fails: true
  - name: a required key is deleted
    files:
      values.schema.json: '{"required": ["a"]}'
    flags:
      - --set
      - a=null
    fails: true
  - name: constructor is an ordinary key
    files:
      values.schema.json: '{"required": ["constructor"]}'
    fails: true
  - name: no further keys
    files:
      values.schema.json: '{"additionalProperties": false}'
    fails: true
  - name: lengths count characters
    files:
      values.schema.json: '{"properties": {"a": {"maxLength": 1}}}'
    flags:
      - --set
      - a=é
    output: |
      ---
      # Source: app/templates/out.yaml
      # fits
  - name: a pattern in Go's syntax
    files:
      values.schema.json: '{"properties": {"a": {"pattern": "(?i)^TE\\_?[[:alpha:]]+\\z"}}}'
    output: |
      ---
      # Source: app/templates/out.yaml
      # fits
  - name: a pattern that fails
    files:
      values.schema.json: '{"properties": {"a": {"pattern": "^x"}}}'
    fails: true
  - name: a look-ahead
    files:
      values.schema.json: '{"properties": {"a": {"pattern": "(?=t)"}}}'
    fails: true
  - name: escapes in patternProperties
    files:
      values.schema.json: '{"patternProperties": {"^\\_?a": {"type": "string"}}}'
    output: |
      ---
      # Source: app/templates/out.yaml
      # fits
  - name: a format in draft 7
    files:
      values.schema.json: '{"$schema": "http://json-schema.org/draft-07/schema#", "properties": {"a": {"format": "ipv4"}}}'
    fails: true
  - name: a format in the newest draft
    files:
      values.schema.json: '{"properties": {"a": {"format": "ipv4"}}}'
    output: |
      ---
      # Source: app/templates/out.yaml
      # fits
  - name: a format that Helm does not know
    files:
      values.schema.json: '{"$schema": "http://json-schema.org/draft-07/schema#", "properties": {"a": {"format": "url"}}}'
    output: |
      ---
      # Source: app/templates/out.yaml
      # fits
  - name: a relative URI
    files:
      values.schema.json: '{"$schema": "http://json-schema.org/draft-07/schema#", "properties": {"a": {"format": "uri"}}}'
    fails: true
  - name: an empty URI
    files:
      values.schema.json: '{"$schema": "http://json-schema.org/draft-07/schema#", "properties": {"a": {"format": "uri"}}}'
    flags:
      - --set
      - a=
    fails: true
  - name: an address without a dot
    files:
      values.schema.json: '{"$schema": "http://json-schema.org/draft-07/schema#", "properties": {"a": {"format": "email"}}}'
    flags:
      - --set
      - a=me@host
    output: |
      ---
      # Source: app/templates/out.yaml
      # fits
  - name: a reference
    files:
      values.schema.json: '{"properties": {"a": {"$ref": "#/$defs/n"}}, "$defs": {"n": {"type": "number"}}}'
    fails: true
  - name: beside a reference in draft 7
    files:
      values.schema.json: '{"$schema": "http://json-schema.org/draft-07/schema#", "properties": {"a": {"$ref": "#/definitions/s", "maxLength": 1}}, "definitions": {"s": {}}}'
    output: |
      ---
      # Source: app/templates/out.yaml
      # fits
  - name: beside a reference in the newest draft
    files:
      values.schema.json: '{"properties": {"a": {"$ref": "#/definitions/s", "maxLength": 1}}, "definitions": {"s": {}}}'
    fails: true
  - name: a broken reference
    files:
      values.schema.json: '{"properties": {"a": {"$ref": "#/absent"}}}'
    fails: true
  - name: a broken reference that nothing uses
    files:
      values.schema.json: '{"definitions": {"x": {"$ref": "#/absent"}}}'
    output: |
      ---
      # Source: app/templates/out.yaml
      # fits
  - name: a URN
    files:
      values.schema.json: '{"properties": {"a": {"$ref": "urn:example:x"}}}'
    output: |
      ---
      # Source: app/templates/out.yaml
      # fits
  - name: a reference to itself
    files:
      values.schema.json: '{"$ref": "#"}'
    fails: true
  - name: generated ids in draft 7
    files:
      values.schema.json: '{"$schema": "http://json-schema.org/draft-07/schema#", "properties": {"a": {"$id": "#/properties/b"}, "b": {"type": "string"}}}'
    output: |
      ---
      # Source: app/templates/out.yaml
      # fits
  - name: generated ids in the newest draft
    files:
      values.schema.json: '{"properties": {"a": {"$id": "#/properties/a"}}}'
    fails: true
  - name: const in draft 4
    files:
      values.schema.json: '{"$schema": "http://json-schema.org/draft-04/schema#", "properties": {"a": {"const": 1}}}'
    output: |
      ---
      # Source: app/templates/out.yaml
      # fits
  - name: a tuple in draft 7
    files:
      values.schema.json: '{"$schema": "http://json-schema.org/draft-07/schema#", "properties": {"a": {"items": [{"type": "string"}]}}}'
    flags:
      - --set
      - a={x,1}
    output: |
      ---
      # Source: app/templates/out.yaml
      # fits
  - name: a tuple in the newest draft
    files:
      values.schema.json: '{"properties": {"a": {"items": [{}]}}}'
    fails: true
  - name: 'required: true'
    files:
      values.schema.json: '{"properties": {"a": {"required": true}}}'
    fails: true
  - name: an unknown type
    files:
      values.schema.json: '{"properties": {"a": {"type": "text"}}}'
    fails: true
  - name: an empty enum
    files:
      values.schema.json: '{"properties": {"b": {"enum": []}}}'
    output: |
      ---
      # Source: app/templates/out.yaml
      # fits
  - name: an empty enum in draft 7
    files:
      values.schema.json: '{"$schema": "http://json-schema.org/draft-07/schema#", "properties": {"b": {"enum": []}}}'
    fails: true
  - name: a repeat in an enum in draft 7
    files:
      values.schema.json: '{"$schema": "http://json-schema.org/draft-07/schema#", "properties": {"a": {"enum": ["text", "text"]}}}'
    fails: true
  - name: multipleOf a fraction
    files:
      values.schema.json: '{"properties": {"a": {"multipleOf": 0.1}}}'
    flags:
      - --set-json
      - a=0.3
    output: |
      ---
      # Source: app/templates/out.yaml
      # fits
  - name: not JSON
    files:
      values.schema.json: '{"type": "object",}'
    fails: true
  - name: an empty file
    files:
      values.schema.json: ''
    fails: true
  - name: 'false'
    files:
      values.schema.json: 'false'
    fails: true
  - name: a subchart's schema
    files:
      charts/db/Chart.yaml: |
        apiVersion: v2
        name: db
        version: 1.0.0
      charts/db/values.schema.json: '{"required": ["port"]}'
    fails: true
