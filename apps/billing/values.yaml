# yaml-language-server: $schema=../../schemas/common-values.schema.json
nameOverride: billing
fullnameOverride: billing
team: payments
image:
  repository: billing
  tag: 5.2.0
env:
  CURRENCY: EUR
  PAYMENTS_SANDBOX: true
cronJob:
  schedule: 0 3 * * *
  timeZone: Etc/UTC
  args: [send-invoices]
