# Persistence gives the volume "data": a claim for each pod, an existing claim, or if disabled an emptyDir.
$from: [common/workload, common/claim]
$def:
  name: ${{ nameOfStatefulSet }}
apiVersion: apps/v1
kind: StatefulSet
spec:
  serviceName: ${{ nonEmpty(pod.?serviceName).orValue(nameOfService) }}
  replicas: ${{ replicas }}
  <<: ${{ pod.pick(['podManagementPolicy', 'updateStrategy']).compact() }}
  volumeClaimTemplates: "${{ needsClaim ? [{'metadata': {'name': 'data'}, 'spec': claimSpec}] : optional.none() }}"
  template:
    $if: '!empty(persistence) && !needsClaim'
    spec:
      volumes:
        data: "${{ isPersistent ? {'persistentVolumeClaim': {'claimName': persistence.existingClaim}} : {'emptyDir': {}} }}"
