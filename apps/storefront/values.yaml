# yaml-language-server: $schema=../../schemas/common-values.schema.json
fullnameOverride: storefront
team: web
image:
  repository: storefront
envFrom:
  - configMapRef: { name: storefront }
ingress:
  className: nginx

features:
  giftCards: true
  newCheckout: true
