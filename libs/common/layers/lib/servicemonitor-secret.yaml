# The monitor's credentials, in its namespace.
$from: [common/metadata]
$def:
  serviceMonitor: ${{ default(values.serviceMonitor, {}) }}
  basicAuth: ${{ default(serviceMonitor.basicAuth, {}) }}
  name: ${{ nonEmpty(basicAuth.?secretName).orValue(fullname) }}
$if: default(serviceMonitor.enabled, true) && default(basicAuth.enabled, false) && empty(basicAuth.existingSecret)
apiVersion: v1
kind: Secret
metadata:
  namespace: ${{ nonEmpty(serviceMonitor.?namespace) }}
type: Opaque
data:
  username: ${{ base64(string(required(basicAuth.username, "value 'serviceMonitor.basicAuth.username' is required"))) }}
  password: ${{ base64(string(required(basicAuth.password, "value 'serviceMonitor.basicAuth.password' is required"))) }}
