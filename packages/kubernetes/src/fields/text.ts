import type { FieldPath } from '@nx-manifests/core';

const words = (text: string): ReadonlySet<string> => new Set(text.split(/\s+/));

/** Fields that hold text, or a list of texts, in every built-in kind that has them. */
export const TEXT_FIELDS =
  words(`add addresses admissionReviewVersions apiGroup apiGroups apiVersions appProtocol args attacher audience
  caBundle cidr cidrs claimName clusterIP clusterIPs command conditionType container containerName
  datasetName datasetUUID description devicePath directory diskName diskURI driver drop endpoints
  endpointsNamespace except expression externalID externalIPs externalName fieldPath fieldRef finalizers
  fsGroupPolicy fsType gateway generateName gmsaCredentialSpec gmsaCredentialSpecName group groups handler
  holderIdentity host hostIP hostname hostnames hosts image ingressClassName initiatorName ip ipMode iqn
  iscsiInterface key keyring level loadBalancerClass loadBalancerIP loadBalancerSourceRanges localhostProfile
  managedBy matchLabelKeys medium message messageExpression mismatchLabelKeys monitors mountOptions mountPath
  name names nameservers namespace namespaces nodeID nodeName nonResourceURLs operator
  parameterNotFoundAction path pdID pdName persistentVolumeName podCIDR podCIDRs policyName pool portals
  preferredHolder prefix priorityClassName protectionDomain providerID provisioner reason recursiveReadOnly
  reference registry repository request resource resourceClaimName resourceClaimTemplateName resourceID
  resourceName resourceNames resources restartPolicy role runAsUserName runtimeClassName schedule
  schedulerName scope seLinuxChangePolicy searches secretFile secretName secretNamespace selectPolicy server
  service serviceAccount serviceAccountName serviceName shareName signerName storageClassName storageMode
  storagePolicyID storagePolicyName storagePool strategy subPath subPathExpr subdomain succeededIndexes
  system targetContainerName targetPortal targetWWNs tenant terminationMessagePath timeZone topologyKey
  topologyKeys trafficDistribution type url user username valueExpression verbs version volume
  volumeAttributesClassName volumeHandle volumeID volumeLifecycleModes volumeName volumeNamespace volumePath
  warning whenDeleted whenScaled workingDir wwids zone`);

/** Fields whose name means a number elsewhere, each with the lists in whose items it is text. */
const TEXT_IN_ITEMS = new Map([
  ['value', words('env httpHeaders options sysctls taints tolerations')],
  ['values', words('matchExpressions matchFields matchLabelExpressions')],
]);

/** Maps with keys of the user's choice, and texts as values. */
export const TEXT_MAPS = words(
  'annotations binaryData data labels matchLabels nodeSelector options parameters selector stringData volumeAttributes',
);

/** The groups that the tables describe. A CRD's group is not among them, since its schema holds any data. */
const BUILT_IN =
  /^(?:v1$|(?:apps|autoscaling|batch|extensions|policy|(?:admissionregistration|apiregistration|certificates|coordination|discovery|flowcontrol\.apiserver|networking|node|rbac\.authorization|scheduling|storage)\.k8s\.io)\/)/;

/** The parts that custom kinds take over from the built-in ones. */
const SHARED_PARTS =
  /^metadata\/|[tT]emplate\/metadata\/|\/matchLabels\/|\/template\/spec\/(?:containers|initContainers|nodeSelector|tolerations|volumes)\//;

/** Whether Kubernetes refuses a number or a boolean at this path, and takes a string. */
export function wantsText(apiVersion: string, path: FieldPath): boolean {
  const keys = path.filter((step) => typeof step === 'string');
  const [field = '', parent = ''] = [keys.at(-1), keys.at(-2)];
  const isMapValue = TEXT_MAPS.has(parent) && path.at(-2) === parent;
  if (!isMapValue && !TEXT_FIELDS.has(field) && !TEXT_IN_ITEMS.get(field)?.has(parent)) return false;
  // The items of a List may be of any kind.
  return (BUILT_IN.test(apiVersion) && keys[0] !== 'items') || SHARED_PARTS.test(keys.join('/'));
}
