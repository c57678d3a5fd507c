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
    complaint:
      message: "values don't meet the specifications of the schema(s) in the following chart(s): app: - at '/a': got string, want integer"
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
    complaint:
      message: "values don't meet the specifications of the schema(s) in the following chart(s): app: - at '': missing property 'b'"
  - name: a required key is deleted
    files:
      values.schema.json: '{"required": ["a"]}'
    flags:
      - --set
      - a=null
    fails: true
    complaint:
      message: "values don't meet the specifications of the schema(s) in the following chart(s): app: - at '': missing property 'a'"
  - name: constructor is an ordinary key
    files:
      values.schema.json: '{"required": ["constructor"]}'
    fails: true
    complaint:
      message: "values don't meet the specifications of the schema(s) in the following chart(s): app: - at '': missing property 'constructor'"
  - name: no further keys
    files:
      values.schema.json: '{"additionalProperties": false}'
    fails: true
    complaint:
      message: "values don't meet the specifications of the schema(s) in the following chart(s): app: - at '': additional properties 'a' not allowed"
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
    complaint:
      message: "values don't meet the specifications of the schema(s) in the following chart(s): app: - at '/a': 'text' does not match pattern '^x'"
  - name: a look-ahead
    files:
      values.schema.json: '{"properties": {"a": {"pattern": "(?=t)"}}}'
    fails: true
    complaint:
      message: 'values don''t meet the specifications of the schema(s) in the following chart(s): app: "file:///values.schema.json#" is not valid against metaschema: jsonschema validation failed with ''https://json-schema.org/draft/2020-12/schema#'' - at '''': ''allOf'' failed - at ''/properties/a'': ''allOf'' failed - at ''/properties/a/pattern'': ''(?=t)'' is not valid regex: error parsing regexp: invalid or unsupported Perl syntax: `(?=`'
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
    complaint:
      message: "values don't meet the specifications of the schema(s) in the following chart(s): app: - at '/a': 'text' is not valid ipv4: expected four decimals"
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
    complaint:
      message: "values don't meet the specifications of the schema(s) in the following chart(s): app: - at '/a': 'text' is not valid uri: relative url"
  - name: an empty URI
    files:
      values.schema.json: '{"$schema": "http://json-schema.org/draft-07/schema#", "properties": {"a": {"format": "uri"}}}'
    flags:
      - --set
      - a=
    fails: true
    complaint:
      message: "values don't meet the specifications of the schema(s) in the following chart(s): app: - at '/a': '' is not valid uri: relative url"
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
    complaint:
      message: "values don't meet the specifications of the schema(s) in the following chart(s): app: - at '/a': got string, want number"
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
    complaint:
      message: "values don't meet the specifications of the schema(s) in the following chart(s): app: - at '/a': maxLength: got 4, want 1"
  - name: a broken reference
    files:
      values.schema.json: '{"properties": {"a": {"$ref": "#/absent"}}}'
    fails: true
    complaint:
      message: 'values don''t meet the specifications of the schema(s) in the following chart(s): app: json-pointer in "file:///values.schema.json#/absent" not found'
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
    complaint:
      message: 'values don''t meet the specifications of the schema(s) in the following chart(s): app: - at '''': both /$ref and resolve to "file:///values.schema.json#" causing reference cycle'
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
    complaint:
      message: 'values don''t meet the specifications of the schema(s) in the following chart(s): app: "file:///values.schema.json#" is not valid against metaschema: jsonschema validation failed with ''https://json-schema.org/draft/2020-12/schema#'' - at '''': ''allOf'' failed - at ''/properties/a'': ''allOf'' failed - at ''/properties/a/$id'': ''#/properties/a'' does not match pattern ''^[^#]*#?$'''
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
    complaint:
      message: 'values don''t meet the specifications of the schema(s) in the following chart(s): app: "file:///values.schema.json#" is not valid against metaschema: jsonschema validation failed with ''https://json-schema.org/draft/2020-12/schema#'' - at '''': ''allOf'' failed - at ''/properties/a'': ''allOf'' failed - at ''/properties/a/items'': got array, want boolean or object'
  - name: 'required: true'
    files:
      values.schema.json: '{"properties": {"a": {"required": true}}}'
    fails: true
    complaint:
      message: 'values don''t meet the specifications of the schema(s) in the following chart(s): app: "file:///values.schema.json#" is not valid against metaschema: jsonschema validation failed with ''https://json-schema.org/draft/2020-12/schema#'' - at '''': ''allOf'' failed - at ''/properties/a'': ''allOf'' failed - at ''/properties/a/required'': got boolean, want array'
  - name: an unknown type
    files:
      values.schema.json: '{"properties": {"a": {"type": "text"}}}'
    fails: true
    complaint:
      message: 'values don''t meet the specifications of the schema(s) in the following chart(s): app: "file:///values.schema.json#" is not valid against metaschema: jsonschema validation failed with ''https://json-schema.org/draft/2020-12/schema#'' - at '''': ''allOf'' failed - at ''/properties/a'': ''allOf'' failed - at ''/properties/a/type'': ''anyOf'' failed - at ''/properties/a/type'': value must be one of ''array'', ''boolean'', ''integer'', ''null'', ''number'', ''object'', ''string'' - at ''/properties/a/type'': got string, want array'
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
    complaint:
      message: 'values don''t meet the specifications of the schema(s) in the following chart(s): app: "file:///values.schema.json#" is not valid against metaschema: jsonschema validation failed with ''http://json-schema.org/draft-07/schema#'' - at ''/properties/b/enum'': minItems: got 0, want 1'
  - name: a repeat in an enum in draft 7
    files:
      values.schema.json: '{"$schema": "http://json-schema.org/draft-07/schema#", "properties": {"a": {"enum": ["text", "text"]}}}'
    fails: true
    complaint:
      message: 'values don''t meet the specifications of the schema(s) in the following chart(s): app: "file:///values.schema.json#" is not valid against metaschema: jsonschema validation failed with ''http://json-schema.org/draft-07/schema#'' - at ''/properties/a/enum'': items at 0 and 1 are equal'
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
    complaint:
      message: "values don't meet the specifications of the schema(s) in the following chart(s): app: invalid character '}' looking for beginning of object key string"
  - name: an empty file
    files:
      values.schema.json: ''
    fails: true
    complaint:
      message: "values don't meet the specifications of the schema(s) in the following chart(s): app: EOF"
  - name: 'false'
    files:
      values.schema.json: 'false'
    fails: true
    complaint:
      message: "values don't meet the specifications of the schema(s) in the following chart(s): app: - at '': false schema"
  - name: a subchart's schema
    files:
      charts/db/Chart.yaml: |
        apiVersion: v2
        name: db
        version: 1.0.0
      charts/db/values.schema.json: '{"required": ["port"]}'
    fails: true
    complaint:
      message: "values don't meet the specifications of the schema(s) in the following chart(s): db: - at '': missing property 'port'"
