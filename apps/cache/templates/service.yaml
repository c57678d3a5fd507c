apiVersion: v1
kind: Service
metadata:
  name: {{ .Release.Name }}
  labels: {{- include "cache.labels" . | nindent 4 }}
spec:
  selector: {{- include "cache.labels" . | nindent 4 }}
  ports:
    - name: valkey
      port: 6379
      targetPort: valkey
