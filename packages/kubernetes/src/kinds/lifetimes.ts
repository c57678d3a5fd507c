/** When Kubernetes serves an API version. The numbers are minor versions: 25 is 1.25. */
export interface Lifetime {
  readonly since?: number;
  readonly deprecated?: number;
  readonly removed?: number;
  /** The API version to use instead, or else advice. */
  readonly successor?: string;
}

const ALWAYS: Lifetime = {};
const FLOW_CONTROL = 'flowcontrol.apiserver.k8s.io';
const ADMISSION = 'admissionregistration.k8s.io';

function ends(deprecated: number, removed: number | undefined, successor: string): Lifetime {
  return { deprecated, removed, successor };
}

/** By `apiVersion/kind`, or by `apiVersion` for its other kinds. No npm package has these dates. */
const LIFETIMES: Readonly<Record<string, Lifetime>> = {
  [`${ADMISSION}/v1/MutatingAdmissionPolicy`]: { since: 36 },
  [`${ADMISSION}/v1/MutatingAdmissionPolicyBinding`]: { since: 36 },
  [`${ADMISSION}/v1/ValidatingAdmissionPolicy`]: { since: 30 },
  [`${ADMISSION}/v1/ValidatingAdmissionPolicyBinding`]: { since: 30 },
  [`${ADMISSION}/v1beta1/MutatingWebhookConfiguration`]: ends(16, 22, `${ADMISSION}/v1`),
  [`${ADMISSION}/v1beta1/ValidatingAdmissionPolicy`]: ends(31, 34, `${ADMISSION}/v1`),
  [`${ADMISSION}/v1beta1/ValidatingAdmissionPolicyBinding`]: ends(31, 34, `${ADMISSION}/v1`),
  [`${ADMISSION}/v1beta1/ValidatingWebhookConfiguration`]: ends(16, 22, `${ADMISSION}/v1`),
  'apiextensions.k8s.io/v1beta1': ends(16, 22, 'apiextensions.k8s.io/v1'),
  'apiregistration.k8s.io/v1beta1': ends(19, 22, 'apiregistration.k8s.io/v1'),
  'apps/v1beta1': ends(9, 16, 'apps/v1'),
  'apps/v1beta2': ends(9, 16, 'apps/v1'),
  'authentication.k8s.io/v1beta1/TokenReview': ends(19, 22, 'authentication.k8s.io/v1'),
  'authorization.k8s.io/v1beta1': ends(19, 22, 'authorization.k8s.io/v1'),
  'autoscaling/v2': { since: 23 },
  'autoscaling/v2beta1': ends(22, 25, 'autoscaling/v2'),
  'autoscaling/v2beta2': ends(23, 26, 'autoscaling/v2'),
  'batch/v1/CronJob': { since: 21 },
  'batch/v1beta1': ends(21, 25, 'batch/v1'),
  'batch/v2alpha1': ends(8, 21, 'batch/v1'),
  'certificates.k8s.io/v1beta1/CertificateSigningRequest': ends(19, 22, 'certificates.k8s.io/v1'),
  'coordination.k8s.io/v1beta1/Lease': ends(19, 22, 'coordination.k8s.io/v1'),
  'discovery.k8s.io/v1': { since: 21 },
  'discovery.k8s.io/v1beta1': ends(21, 25, 'discovery.k8s.io/v1'),
  'events.k8s.io/v1beta1': ends(22, 25, 'events.k8s.io/v1'),
  'extensions/v1beta1': ends(9, 16, 'apps/v1'),
  'extensions/v1beta1/Ingress': ends(14, 22, 'networking.k8s.io/v1'),
  'extensions/v1beta1/NetworkPolicy': ends(9, 16, 'networking.k8s.io/v1'),
  'extensions/v1beta1/PodSecurityPolicy': ends(11, 16, 'Pod Security Admission'),
  [`${FLOW_CONTROL}/v1`]: { since: 29 },
  [`${FLOW_CONTROL}/v1beta1`]: ends(23, 26, `${FLOW_CONTROL}/v1`),
  [`${FLOW_CONTROL}/v1beta2`]: ends(26, 29, `${FLOW_CONTROL}/v1`),
  [`${FLOW_CONTROL}/v1beta3`]: ends(29, 32, `${FLOW_CONTROL}/v1`),
  'networking.k8s.io/v1/IPAddress': { since: 33 },
  'networking.k8s.io/v1/Ingress': { since: 19 },
  'networking.k8s.io/v1/IngressClass': { since: 19 },
  'networking.k8s.io/v1/ServiceCIDR': { since: 33 },
  'networking.k8s.io/v1beta1/Ingress': ends(19, 22, 'networking.k8s.io/v1'),
  'networking.k8s.io/v1beta1/IngressClass': ends(19, 22, 'networking.k8s.io/v1'),
  'node.k8s.io/v1beta1': ends(22, 25, 'node.k8s.io/v1'),
  'policy/v1': { since: 21 },
  'policy/v1beta1': ends(21, 25, 'policy/v1'),
  'policy/v1beta1/PodSecurityPolicy': ends(21, 25, 'Pod Security Admission'),
  'rbac.authorization.k8s.io/v1alpha1': ends(17, 22, 'rbac.authorization.k8s.io/v1'),
  'rbac.authorization.k8s.io/v1beta1': ends(17, 22, 'rbac.authorization.k8s.io/v1'),
  'resource.k8s.io/v1': { since: 34 },
  'scheduling.k8s.io/v1beta1/PriorityClass': ends(14, 22, 'scheduling.k8s.io/v1'),
  'storage.k8s.io/v1/CSIStorageCapacity': { since: 24 },
  'storage.k8s.io/v1/VolumeAttributesClass': { since: 34 },
  'storage.k8s.io/v1beta1': ends(19, 22, 'storage.k8s.io/v1'),
  'storage.k8s.io/v1beta1/CSIStorageCapacity': ends(24, 27, 'storage.k8s.io/v1'),
  'storage.k8s.io/v1beta1/VolumeAttributesClass': ends(34, 37, 'storage.k8s.io/v1'),
  'v1/Endpoints': ends(33, undefined, 'EndpointSlice of discovery.k8s.io/v1'),
};

export function lifetimeOf(apiVersion: string, kind: string): Lifetime {
  return LIFETIMES[`${apiVersion}/${kind}`] ?? LIFETIMES[apiVersion] ?? ALWAYS;
}

export function minorOf(kubeVersion: string): number {
  return Number(kubeVersion.split('.')[1]?.match(/^\d+/)?.[0] ?? 0);
}
