# Values for every app in dev.
global:
  environment: dev
  domain: dev.shop.example.com
  logLevel: debug
