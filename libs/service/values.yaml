# yaml-language-server: $schema=../../schemas/common-values.schema.json
# A container's variables come from three places: see templates/_env.tpl.
database: {} # host and user, if the service has a database
env: {} # names and plain values
envFile: '' # a file of the app with a list of variables, which may use template actions

cronJob:
  enabled: false
  concurrencyPolicy: Forbid
