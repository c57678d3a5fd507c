database:
  host: billing.postgres.example.com
env:
  PAYMENTS_SANDBOX: false
cronJob:
  enabled: true
