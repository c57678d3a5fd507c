// The fields that Helmfile has. One that is not listed here might change the output, so it skips the release.
import { formatLocation, nearest } from '@nx-manifests/core';
import { known, Skip } from '../context/unknown';
import type { Node } from '../yaml/node';

const words = (text: string): string[] => text.trim().split(/\s+/);

/** These only say how to download, apply, compare or watch. */
const APPLY_FIELDS = words(`
  atomic cascade cleanupOnFail createNamespace deleteTimeout deleteWait disableAutoDetectedKubeVersionForDiff
  disableOpenAPIValidation disableValidation force forceConflicts helmStuckGrace historyMax insecureSkipTLSVerify
  keyring kubeContext plainHttp recreatePods reuseValues rollbackOnFailure serverSide skipDeps skipRefresh
  suppressOutputLineRegex syncReleaseLabels takeOwnership timeout trackMode verify wait waitForJobs waitRetries`);
const SHARED_FIELDS = [
  ...APPLY_FIELDS,
  ...words('devel enableDNS postRenderer postRendererArgs skipSchemaValidation'),
];

/** `helmfile build` writes the last two. */
const STATE_FIELDS = words(`
  apiVersions bases chart commonLabels defaultInherit environments helmBinary helmDefaults helmfiles hooks kubeContext
  kubeVersion kustomizeBinary llm lockFilePath missingFileHandler missingFileHandlerConfig namespace releases
  repositories templates values filepath renderedvalues`);
const ENVIRONMENT_FIELDS = words(
  'values secrets kubeContext missingFileHandler missingFileHandlerConfig mergeStrategy',
);
const DEFAULTS_FIELDS = [...SHARED_FIELDS, ...words('args diffArgs syncArgs templateArgs skipCRDs')];
const RELEASE_FIELDS = [
  ...SHARED_FIELDS,
  ...words(`
    adopt description disableValidationOnInstall forceGoGetter kubedogBurst kubedogQPS needs skipKinds suppressDiff
    trackFailOnError trackFailedLogs trackKinds trackLogs trackResources trackTimeout unitTests updateStrategy
    verifyTemplate waitTemplate`),
  ...words(`
    apiVersions chart condition conditionTemplate dependencies directory env forceNamespace hooks inherit installed
    installedTemplate jsonPatches kubeVersion labels missingFileHandler missingFileHandlerConfig name namespace secrets
    set setString setTemplate strategicMergePatches transformers values valuesPathPrefix valuesTemplate version`),
];

export function allowOnly(node: Node, fields: readonly string[]): void {
  for (const [key, field] of node.entries()) {
    if (fields.includes(known(key))) continue;
    const meant = nearest(key, fields);
    const hint = meant ? `; did you mean '${meant}'?` : '';
    throw new Skip(`the field '${key}' is not known (${formatLocation(field.location)})${hint}`);
  }
}

export function checkFields(state: Node, environment: string, release: Node): void {
  const defaults = state.get('helmDefaults');
  allowOnly(state, STATE_FIELDS);
  allowOnly(state.get('environments').get(environment), ENVIRONMENT_FIELDS);
  allowOnly(defaults, DEFAULTS_FIELDS);
  allowOnly(release, RELEASE_FIELDS);
  if (settingOf(state, release, 'postRenderer').text()) throw new Skip("its 'postRenderer' is a program");
  if (settingOf(state, release, 'enableDNS').flag())
    throw new Skip("with 'enableDNS', its chart may ask the network");
}

/** A release's field, or else that of `helmDefaults`. */
export function settingOf(state: Node, release: Node, key: string): Node {
  return release.get(key).isPresent ? release.get(key) : state.get('helmDefaults').get(key);
}
