# Values for every app in staging.
global:
  environment: staging
  domain: staging.shop.example.com
  logLevel: info
