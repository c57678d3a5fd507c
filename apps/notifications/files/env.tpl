- name: SENDER
  value: orders@{{ .Values.global.domain }}
- name: SMTP_HOST
  value: {{ .Values.smtpHost }}
- name: SMTP_PASSWORD
  valueFrom:
    secretKeyRef:
      name: {{ .Release.Name }}-smtp
      key: password
