$from: [common/metadata]
apiVersion: v1
kind: Secret
type: Opaque
