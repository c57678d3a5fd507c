# yaml-language-server: $schema=../../schemas/common-values.schema.json
nameOverride: notifications
fullnameOverride: notifications
team: web
image:
  repository: notifications
  tag: 1.9.4
envFile: files/env.tpl
smtpHost: mail-sink.dev.example.com
