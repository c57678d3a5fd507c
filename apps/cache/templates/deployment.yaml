apiVersion: apps/v1
kind: Deployment
metadata:
  name: {{ .Release.Name }}
  labels: {{- include "cache.labels" . | nindent 4 }}
spec:
  replicas: 1
  selector:
    matchLabels: {{- include "cache.labels" . | nindent 6 }}
  template:
    metadata:
      labels: {{- include "cache.labels" . | nindent 8 }}
    spec:
      automountServiceAccountToken: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 999
      containers:
        - name: valkey
          image: {{ .Values.image }}:{{ .Chart.AppVersion }}
          args:
            - --save
            - ""
            - --maxmemory-policy
            - allkeys-lru
            - --maxmemory
            {{- /* A quarter of the memory is left for the server itself. */}}
            - {{ div (mul .Values.memoryMi 3) 4 }}mb
          ports:
            - name: valkey
              containerPort: 6379
          readinessProbe:
            tcpSocket:
              port: valkey
          resources:
            requests:
              cpu: 100m
              memory: {{ .Values.memoryMi }}Mi
            limits:
              memory: {{ .Values.memoryMi }}Mi
