# yaml-language-server: $schema=../../schemas/common-values.schema.json
image:
  tag: main
  pullPolicy: Always
ingress:
  hosts: [dev.shop.example.com]
