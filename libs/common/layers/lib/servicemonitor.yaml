$from: [common/metadata]
$def:
  serviceMonitor: ${{ default(values.serviceMonitor, {}) }}
  own: ${{ serviceMonitor }}
  port: ${{ nonEmpty(serviceMonitor.?port).orValue('http') }}
  basicAuth: ${{ default(serviceMonitor.basicAuth, {}) }}
  secretName: ${{ nonEmpty(basicAuth.?existingSecret).or(nonEmpty(basicAuth.?secretName)).orValue(fullname) }}
$if: '!empty(serviceMonitor) && default(serviceMonitor.enabled, true)'
apiVersion: monitoring.coreos.com/v1
kind: ServiceMonitor
metadata:
  namespace: ${{ nonEmpty(serviceMonitor.?namespace) }}
spec:
  endpoints:
    # An endpoint's `port` can only be a name.
    - "${{ type(port) == string ? 'port' : 'targetPort' }}": ${{ port }}
      <<: ${{ serviceMonitor.pick(['path', 'scheme', 'interval', 'scrapeTimeout', 'relabelings', 'metricRelabelings']).compact() }}
      basicAuth:
        $if: basicAuth.?enabled
        username: { name: '${{ secretName }}', key: username }
        password: { name: '${{ secretName }}', key: password }
  namespaceSelector:
    matchNames:
      - ${{ release.namespace }}
  selector:
    matchLabels: ${{ selectorLabels }}
