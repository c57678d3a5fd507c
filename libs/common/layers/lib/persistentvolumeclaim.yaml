$from: [common/metadata, common/claim]
$def:
  own: ${{ persistence }}
$if: needsClaim
apiVersion: v1
kind: PersistentVolumeClaim
spec: ${{ claimSpec }}
