// Where the API server does something other than its published schemas say. Fields are named `Type.field`.

/** Marked as required, but the server takes the zero value or fills in a default. */
const NOT_REQUIRED = new Set([
  'CSIDriver.spec',
  'Condition.message',
  'CustomResourceDefinitionVersion.served',
  'CustomResourceDefinitionVersion.storage',
  'EndpointSlice.endpoints',
  'HTTPHeader.value',
  'LimitRangeSpec.limits',
  'NetworkPolicySpec.podSelector',
  'PreferredSchedulingTerm.preference',
  'PriorityClass.value',
  'RoleRef.apiGroup',
  'SleepAction.seconds',
  'StatefulSetSpec.serviceName',
  'Sysctl.value',
]);

/** Marked as optional, but the server refuses a resource without them. */
const REQUIRED = new Set([
  'ConfigMapEnvSource.name',
  'ConfigMapKeySelector.name',
  'ConfigMapVolumeSource.name',
  'Container.image',
  'CronJob.spec',
  'DaemonSet.spec',
  'Deployment.spec',
  'HorizontalPodAutoscaler.spec',
  'Job.spec',
  'JobTemplateSpec.spec',
  'PersistentVolumeClaim.spec',
  'Pod.spec',
  'PodTemplateSpec.spec',
  'SecretEnvSource.name',
  'SecretKeySelector.name',
  'SecretVolumeSource.secretName',
  'Service.spec',
  'StatefulSet.spec',
]);

export function isRequired(field: string, isMarked: boolean): boolean {
  return isMarked ? !NOT_REQUIRED.has(field) : REQUIRED.has(field);
}

/** Values that are newer than the source of the enumerations, and enumerations that it lacks. */
export const FURTHER_VALUES: Readonly<Record<string, readonly string[]>> = {
  'CustomResourceDefinitionSpec.scope': ['Cluster', 'Namespaced'],
  'LabelSelectorRequirement.operator': ['DoesNotExist', 'Exists', 'In', 'NotIn'],
  'RoleRef.kind': ['ClusterRole', 'Role'],
  'StatefulSetUpdateStrategy.type': ['Recreate'],
  'Toleration.operator': ['Gt', 'Lt'],
};

/** Fields that some versions of Kubernetes have, but neither source of the schemas. */
export const FURTHER_FIELDS: Readonly<Record<string, Readonly<Record<string, string>>>> = {
  ObjectMeta: { clusterName: 'string' },
  PodResourceClaim: { source: 'any' },
  PodSpec: { workloadRef: 'any' },
};

/** The source of the quantities lacks the group `resource.k8s.io`. */
export function isUnmarkedQuantity(group: string, field: string): boolean {
  return (
    group === 'resource.k8s.io' &&
    /^(Counter\.value|DeviceCapacity\.value|CapacityRequ\w+\.(requests|default|validValues|min|max|step))$/.test(
      field,
    )
  );
}
