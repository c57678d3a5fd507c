// What Helm 4.1.4 reports in `.Capabilities` when it has no cluster to ask.

const HELM_VERSION = '4.1.4';
export const DEFAULT_KUBE_VERSION = 'v1.35.0';

/** Each field's name in templates, its name in JSON, and its value. */
export const BUILD_INFO = [
  ['Version', 'version', `v${HELM_VERSION}`],
  ['GitCommit', 'git_commit', '05fa37973dc9e42b76e1d2883494c87174b6074f'],
  ['GitTreeState', 'git_tree_state', 'clean'],
  ['GoVersion', 'go_version', 'go1.25.9'],
  ['KubeClientVersion', 'kube_client_version', 'v1.35'],
] as const;

const VERSIONS_BY_GROUP = {
  'admissionregistration.k8s.io': ['v1', 'v1alpha1', 'v1beta1'],
  'internal.apiserver.k8s.io': ['v1alpha1'],
  apps: ['v1', 'v1beta1', 'v1beta2'],
  'authentication.k8s.io': ['v1', 'v1alpha1', 'v1beta1'],
  'authorization.k8s.io': ['v1', 'v1beta1'],
  autoscaling: ['v1', 'v2', 'v2beta1', 'v2beta2'],
  batch: ['v1', 'v1beta1'],
  'certificates.k8s.io': ['v1', 'v1beta1', 'v1alpha1'],
  'coordination.k8s.io': ['v1alpha2', 'v1beta1', 'v1'],
  'discovery.k8s.io': ['v1', 'v1beta1'],
  'events.k8s.io': ['v1', 'v1beta1'],
  extensions: ['v1beta1'],
  'flowcontrol.apiserver.k8s.io': ['v1', 'v1beta1', 'v1beta2', 'v1beta3'],
  'networking.k8s.io': ['v1', 'v1beta1'],
  'node.k8s.io': ['v1', 'v1alpha1', 'v1beta1'],
  policy: ['v1', 'v1beta1'],
  'rbac.authorization.k8s.io': ['v1', 'v1beta1', 'v1alpha1'],
  'resource.k8s.io': ['v1', 'v1beta2', 'v1beta1', 'v1alpha3'],
  'scheduling.k8s.io': ['v1alpha1', 'v1beta1', 'v1'],
  'storage.k8s.io': ['v1beta1', 'v1', 'v1alpha1'],
  'storagemigration.k8s.io': ['v1beta1'],
  'apiextensions.k8s.io': ['v1beta1', 'v1'],
};

export const DEFAULT_API_VERSIONS: readonly string[] = [
  'v1',
  ...Object.entries(VERSIONS_BY_GROUP).flatMap(([group, versions]) =>
    versions.map((version) => `${group}/${version}`),
  ),
];
