# Only listed traffic comes in. Traffic out is limited only if `egress` is a list, even an empty one.
$from: [common/metadata, common/job-pods]
$def:
  networkPolicy: ${{ default(values.networkPolicy, {}) }}
  own: ${{ networkPolicy }}
$if: '!empty(networkPolicy) && default(networkPolicy.enabled, true)'
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
spec:
  podSelector: >-
    ${{ jobsAreApart && jobsAreInValues
          ? {'matchLabels': selectorLabels.omit(['app.kubernetes.io/name']),
             'matchExpressions': [{'key': 'app.kubernetes.io/name', 'operator': 'In', 'values': [appName, jobAppName]}]}
          : {'matchLabels': selectorLabels} }}
  policyTypes:
    - Ingress
    - ${{ networkPolicy.?egress.optMap(rules, 'Egress') }}
  <<: ${{ networkPolicy.pick(['ingress', 'egress']).compact() }}
