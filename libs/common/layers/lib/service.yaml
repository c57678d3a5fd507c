$from: [common/metadata]
$def:
  service: ${{ default(values.service, {}) }}
  own: ${{ service }}
$if: default(service.enabled, true)
apiVersion: v1
kind: Service
spec:
  type: ${{ nonEmpty(service.?type).orValue('ClusterIP') }}
  <<: ${{ service.pick(['clusterIP', 'externalTrafficPolicy', 'loadBalancerSourceRanges', 'sessionAffinity']).compact() }}
  ports:
    http:
      port: ${{ default(service.port, 80) }}
      targetPort: ${{ nonEmpty(service.?targetPort).orValue('http') }}
      protocol: TCP
      nodePort: ${{ nonEmpty(service.?nodePort) }}
    <<: '${{ service.?extraPorts.transformMapEntry(i, port, {port.name: port}) }}'
  selector: ${{ selectorLabels }}
