# yaml-language-server: $schema=../../schemas/nx-manifests.schema.json
chart: ../../libs/service
