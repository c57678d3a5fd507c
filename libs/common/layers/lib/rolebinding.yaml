$from: [common/metadata]
$def:
  rbac: ${{ default(values.rbac, {}) }}
  own: ${{ rbac }}
$if: '!empty(rbac) && default(rbac.enabled, true)'
apiVersion: rbac.authorization.k8s.io/v1
kind: RoleBinding
roleRef:
  apiGroup: rbac.authorization.k8s.io
  kind: Role
  name: ${{ name }}
subjects:
  - kind: ServiceAccount
    name: >-
      ${{ required(default(serviceAccount.create, false) || !empty(serviceAccount.name) ? serviceAccountName : null,
            "value 'serviceAccount.create' or 'serviceAccount.name' is required, or the role would go to the namespace's default account") }}
    namespace: ${{ release.namespace }}
