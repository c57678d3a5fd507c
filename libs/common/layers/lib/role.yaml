$from: [common/metadata]
$def:
  rbac: ${{ default(values.rbac, {}) }}
  own: ${{ rbac }}
$if: '!empty(rbac) && default(rbac.enabled, true)'
apiVersion: rbac.authorization.k8s.io/v1
kind: Role
rules: ${{ required(nonEmpty(rbac.?rules), "value 'rbac.rules' is required") }}
