# yaml-language-server: $schema=../../schemas/common-values.schema.json
ingress:
  hosts: [staging.shop.example.com]
