// Where the API server does something other than its published schemas say. Fields are named `Type.field`.

/** Marked as required, but the server takes the zero value or fills in a default. */
const NOT_REQUIRED = new Set([
  'CSIDriver.spec',
  'Condition.message',
  'ContainerResizePolicy.restartPolicy',
  'EndpointSlice.endpoints',
  'HTTPHeader.value',
  'IngressPortStatus.protocol',
  'LimitRangeSpec.limits',
  'NetworkPolicySpec.podSelector',
  'PreferredSchedulingTerm.preference',
  'PriorityClass.value',
  'RoleRef.apiGroup',
  'StatefulSetSpec.serviceName',
  'Sysctl.value',
  'TypedLocalObjectReference.apiGroup',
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

/** The source of the quantities lacks the group `resource.k8s.io`. */
export function isUnmarkedQuantity(group: string, field: string): boolean {
  return (
    group === 'resource.k8s.io' &&
    /^(Counter\.value|DeviceCapacity\.value|CapacityRequ\w+\.(requests|default|validValues|min|max|step))$/.test(
      field,
    )
  );
}
