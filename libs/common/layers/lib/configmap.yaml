$from: [common/metadata]
apiVersion: v1
kind: ConfigMap
