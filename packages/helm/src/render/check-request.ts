import { childPath } from '@nx-manifests/core';
import { HelmError } from '../error';
import { satisfies } from '../semver';
import { kubeVersionOf } from './objects/capabilities';
import type { RenderRequest } from './request';

const MAX_RELEASE_NAME = 53;
const DNS_LABEL = /^[a-z0-9]([a-z0-9-]*[a-z0-9])?$/;

/** Refuses what Helm refuses before it renders. Only the root chart's `kubeVersion` counts. */
export function checkRequest({ chart, releaseName, kubeVersion }: RenderRequest): void {
  const { name, type, kubeVersion: range } = chart.metadata;
  const location = { file: childPath(chart.path, 'Chart.yaml') };
  if (type === 'library') {
    const message = `'${name}' is a library chart, which renders nothing by itself`;
    throw new HelmError({ code: 'library-chart', message, location });
  }
  if (
    releaseName.length > MAX_RELEASE_NAME ||
    !releaseName.split('.').every((label) => DNS_LABEL.test(label))
  ) {
    throw new HelmError({
      code: 'invalid-release-name',
      message: `the release name '${releaseName}' is not valid`,
      notes: [`use at most ${MAX_RELEASE_NAME} lower-case letters and digits, with '-' or '.' between them`],
    });
  }
  const { plain } = kubeVersionOf(kubeVersion);
  if (range && !satisfies(plain, range)) {
    const message = `the chart needs Kubernetes ${range} (its kubeVersion), but is rendered for ${plain}`;
    throw new HelmError({ code: 'kube-version', message, location });
  }
}
