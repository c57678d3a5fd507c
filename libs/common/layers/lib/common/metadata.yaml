# The metadata of any resource. `own` is the part of the values that has its labels, annotations and hook.
$from: [common/names]
$def:
  name: ${{ fullname }}
  own: {}
metadata:
  name: ${{ name }}
  labels: ${{ standardLabels.merge(values.?commonLabels.stringValues()).merge(own.?labels.stringValues()) }}
  annotations: >-
    ${{ nonEmpty(merge(values.?commonAnnotations.stringValues(), own.?annotations.stringValues())
          .merge(nonEmpty(own.?hook).optMap(hook, {'helm.sh/hook': [hook].flatten().join(',')}))) }}
