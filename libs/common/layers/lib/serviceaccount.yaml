$from: [common/metadata]
$def:
  own: ${{ serviceAccount }}
  name: ${{ serviceAccountName }}
$if: serviceAccount.?create
apiVersion: v1
kind: ServiceAccount
