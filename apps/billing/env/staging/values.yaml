database:
  host: postgres.staging.example.com
cronJob:
  enabled: true
