import { compareBytes, type ByteString } from '@nx-manifests/gotemplate';

const KINDS_IN_ORDER = `
  PriorityClass Namespace NetworkPolicy ResourceQuota LimitRange PodSecurityPolicy PodDisruptionBudget
  ServiceAccount Secret SecretList ConfigMap StorageClass PersistentVolume PersistentVolumeClaim
  CustomResourceDefinition ClusterRole ClusterRoleList ClusterRoleBinding ClusterRoleBindingList
  Role RoleList RoleBinding RoleBindingList Service DaemonSet Pod ReplicationController ReplicaSet
  Deployment HorizontalPodAutoscaler StatefulSet Job CronJob IngressClass Ingress APIService
  MutatingWebhookConfiguration ValidatingWebhookConfiguration`;

const RANKS = new Map(
  KINDS_IN_ORDER.trim()
    .split(/\s+/)
    .map((kind, rank) => [kind, rank]),
);

/** The order in which Helm installs kinds. Those that it does not know come last, by name. */
export function compareKinds(a: ByteString, b: ByteString): number {
  return (RANKS.get(a) ?? RANKS.size) - (RANKS.get(b) ?? RANKS.size) || compareBytes(a, b);
}
