$from: [common/metadata]
$def:
  service: ${{ default(values.service, {}) }}
  name: ${{ nameOfService }}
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
    <<: >-
      ${{ service.?extraPorts.transformMapEntry(i, port, {required(
            !empty(port.name) && port.name != 'http'
              && service.extraPorts.exists_one(other, default(other.name, '') == port.name) ? port.name : null,
            "each item of the value 'service.extraPorts' needs a name of its own, other than 'http'"): port}) }}
  selector: ${{ selectorLabels }}
