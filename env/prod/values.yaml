# Values for every app in prod.
global:
  environment: prod
  domain: shop.example.com
  logLevel: warn
