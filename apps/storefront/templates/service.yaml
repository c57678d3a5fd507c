{{- include "platform.serviceResources" . }}
