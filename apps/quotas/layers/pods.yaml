$patch: { kind: ResourceQuota, name: shop }
spec:
  hard:
    pods: ${{ string(values.pods) }}
