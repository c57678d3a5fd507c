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

/**
 * By `apiVersion/kind`, or by `apiVersion` for its other kinds. No npm package has these dates. They are those of Kubernetes'
 * deprecation guide, and of the `zz_generated.prerelease-lifecycle.go` files in kubernetes/api.
 */
const LIFETIMES: Readonly<Record<string, Lifetime>> = {
  [`${ADMISSION}/v1/MutatingAdmissionPolicy`]: { since: 36 },
  [`${ADMISSION}/v1/MutatingAdmissionPolicyBinding`]: { since: 36 },
  [`${ADMISSION}/v1/MutatingWebhookConfiguration`]: { since: 16 },
  [`${ADMISSION}/v1/ValidatingAdmissionPolicy`]: { since: 30 },
  [`${ADMISSION}/v1/ValidatingAdmissionPolicyBinding`]: { since: 30 },
  [`${ADMISSION}/v1/ValidatingWebhookConfiguration`]: { since: 16 },
  [`${ADMISSION}/v1alpha1/MutatingAdmissionPolicy`]: ends(35, 38, `${ADMISSION}/v1`),
  [`${ADMISSION}/v1alpha1/MutatingAdmissionPolicyBinding`]: ends(35, 38, `${ADMISSION}/v1`),
  [`${ADMISSION}/v1alpha1/ValidatingAdmissionPolicy`]: ends(29, 32, `${ADMISSION}/v1`),
  [`${ADMISSION}/v1alpha1/ValidatingAdmissionPolicyBinding`]: ends(29, 32, `${ADMISSION}/v1`),
  [`${ADMISSION}/v1beta1/MutatingAdmissionPolicy`]: ends(37, 40, `${ADMISSION}/v1`),
  [`${ADMISSION}/v1beta1/MutatingAdmissionPolicyBinding`]: ends(37, 40, `${ADMISSION}/v1`),
  [`${ADMISSION}/v1beta1/MutatingWebhookConfiguration`]: ends(16, 22, `${ADMISSION}/v1`),
  [`${ADMISSION}/v1beta1/ValidatingAdmissionPolicy`]: ends(31, 34, `${ADMISSION}/v1`),
  [`${ADMISSION}/v1beta1/ValidatingAdmissionPolicyBinding`]: ends(31, 34, `${ADMISSION}/v1`),
  [`${ADMISSION}/v1beta1/ValidatingWebhookConfiguration`]: ends(16, 22, `${ADMISSION}/v1`),
  'apiextensions.k8s.io/v1beta1': ends(16, 22, 'apiextensions.k8s.io/v1'),
  'apiregistration.k8s.io/v1beta1': ends(19, 22, 'apiregistration.k8s.io/v1'),
  'apps/v1beta1': ends(8, 16, 'apps/v1'),
  'apps/v1beta2': ends(9, 16, 'apps/v1'),
  'authentication.k8s.io/v1beta1/TokenReview': ends(19, 22, 'authentication.k8s.io/v1'),
  'authorization.k8s.io/v1beta1': ends(19, 22, 'authorization.k8s.io/v1'),
  'autoscaling/v2': { since: 23 },
  'autoscaling/v2beta1': ends(22, 25, 'autoscaling/v2'),
  'autoscaling/v2beta2': ends(23, 26, 'autoscaling/v2'),
  'batch/v1/CronJob': { since: 21 },
  'batch/v1beta1': ends(21, 25, 'batch/v1'),
  'batch/v2alpha1': ends(8, 21, 'batch/v1'),
  'certificates.k8s.io/v1/CertificateSigningRequest': { since: 19 },
  'certificates.k8s.io/v1alpha1/ClusterTrustBundle': ends(34, 37, 'certificates.k8s.io/v1beta1'),
  'certificates.k8s.io/v1beta1/CertificateSigningRequest': ends(19, 22, 'certificates.k8s.io/v1'),
  'certificates.k8s.io/v1beta1/ClusterTrustBundle': ends(37, 40, 'certificates.k8s.io/v1'),
  'coordination.k8s.io/v1beta1/Lease': ends(19, 22, 'coordination.k8s.io/v1'),
  'discovery.k8s.io/v1': { since: 21 },
  'discovery.k8s.io/v1beta1': ends(21, 25, 'discovery.k8s.io/v1'),
  'events.k8s.io/v1': { since: 19 },
  'events.k8s.io/v1beta1': ends(22, 25, 'events.k8s.io/v1'),
  'extensions/v1beta1': ends(8, 16, 'apps/v1'),
  'extensions/v1beta1/Ingress': ends(14, 22, 'networking.k8s.io/v1'),
  'extensions/v1beta1/NetworkPolicy': ends(9, 16, 'networking.k8s.io/v1'),
  'extensions/v1beta1/PodSecurityPolicy': ends(11, 16, 'Pod Security Admission'),
  [`${FLOW_CONTROL}/v1`]: { since: 29 },
  [`${FLOW_CONTROL}/v1alpha1`]: ends(20, 21, `${FLOW_CONTROL}/v1`),
  [`${FLOW_CONTROL}/v1beta1`]: ends(23, 26, `${FLOW_CONTROL}/v1`),
  [`${FLOW_CONTROL}/v1beta2`]: ends(26, 29, `${FLOW_CONTROL}/v1`),
  [`${FLOW_CONTROL}/v1beta3`]: ends(29, 32, `${FLOW_CONTROL}/v1`),
  'networking.k8s.io/v1/IPAddress': { since: 33 },
  'networking.k8s.io/v1/Ingress': { since: 19 },
  'networking.k8s.io/v1/IngressClass': { since: 19 },
  'networking.k8s.io/v1/ServiceCIDR': { since: 33 },
  'networking.k8s.io/v1alpha1/IPAddress': ends(30, 33, 'networking.k8s.io/v1'),
  'networking.k8s.io/v1alpha1/ServiceCIDR': ends(30, 33, 'networking.k8s.io/v1'),
  'networking.k8s.io/v1beta1/IPAddress': ends(34, 37, 'networking.k8s.io/v1'),
  'networking.k8s.io/v1beta1/Ingress': ends(19, 22, 'networking.k8s.io/v1'),
  'networking.k8s.io/v1beta1/IngressClass': ends(19, 22, 'networking.k8s.io/v1'),
  'networking.k8s.io/v1beta1/ServiceCIDR': ends(34, 37, 'networking.k8s.io/v1'),
  'node.k8s.io/v1': { since: 20 },
  'node.k8s.io/v1beta1': ends(22, 25, 'node.k8s.io/v1'),
  'policy/v1': { since: 21 },
  'policy/v1beta1': ends(21, 25, 'policy/v1'),
  'policy/v1beta1/PodSecurityPolicy': ends(21, 25, 'Pod Security Admission'),
  'rbac.authorization.k8s.io/v1alpha1': ends(17, 22, 'rbac.authorization.k8s.io/v1'),
  'rbac.authorization.k8s.io/v1beta1': ends(17, 22, 'rbac.authorization.k8s.io/v1'),
  'resource.k8s.io/v1': { since: 34 },
  'resource.k8s.io/v1beta1': ends(35, 38, 'resource.k8s.io/v1'),
  'resource.k8s.io/v1beta2': ends(36, 39, 'resource.k8s.io/v1'),
  'resource.k8s.io/v1beta2/DeviceTaintRule': ends(39, 42, 'resource.k8s.io/v1'),
  'scheduling.k8s.io/v1beta1/PriorityClass': ends(14, 22, 'scheduling.k8s.io/v1'),
  'storage.k8s.io/v1/CSIDriver': { since: 18 },
  'storage.k8s.io/v1/CSINode': { since: 17 },
  'storage.k8s.io/v1/CSIStorageCapacity': { since: 24 },
  'storage.k8s.io/v1/VolumeAttributesClass': { since: 34 },
  'storage.k8s.io/v1alpha1/CSIStorageCapacity': ends(21, 24, 'storage.k8s.io/v1'),
  'storage.k8s.io/v1alpha1/VolumeAttachment': ends(21, 24, 'storage.k8s.io/v1'),
  'storage.k8s.io/v1alpha1/VolumeAttributesClass': ends(32, 35, 'storage.k8s.io/v1'),
  'storage.k8s.io/v1beta1': ends(19, 22, 'storage.k8s.io/v1'),
  'storage.k8s.io/v1beta1/CSINode': ends(17, 22, 'storage.k8s.io/v1'),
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
