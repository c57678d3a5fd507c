# The variables `needsClaim` and `claimSpec`, from the values under `persistence`.
$def:
  persistence: ${{ default(values.persistence, {}) }}
  isPersistent: ${{ !empty(persistence) && default(persistence.enabled, true) }}
  needsClaim: ${{ isPersistent && empty(persistence.existingClaim) }}
  claimSpec:
    accessModes:
      - ${{ default(persistence.accessMode, 'ReadWriteOnce') }}
    resources:
      requests:
        storage: ${{ string(required(persistence.size, "value 'persistence.size' is required")) }}
    # The class "-" is Helm's usual spelling of "", which asks for a volume that has no class.
    storageClassName: "${{ nonEmpty(persistence.?storageClass).optMap(class, class == '-' ? '' : class) }}"
