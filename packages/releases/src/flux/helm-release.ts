import { isEncryptedResource } from '@nx-manifests/render';
import type { Inclusions, KustomizationFields } from '@nx-manifests/workspace';
import { Skip, type Field } from '../declared/field';
import { namespaceOf, specOfKind, type Applied } from './applied';
import { chartOfRelease } from './chart';
import type { Context } from './context';
import { decryptResource } from './decryption';
import type { Content } from './drafts';
import { PATCH_FIELDS, readCommonMetadata, readPatches } from './edits';
import { readValues } from './values';

const READ_FIELDS =
  `chart chartRef releaseName targetNamespace values valuesFrom postRenderers postRenderStrategy
  commonMetadata install upgrade rollback uninstall test`.split(/\s+/);

/** These only say how, when and where to apply. */
const APPLY_FIELDS =
  `interval kubeConfig suspend storageNamespace dependsOn timeout maxHistory serviceAccountName
  persistentClient driftDetection waitStrategy healthCheckExprs`.split(/\s+/);

const ACTION_FIELDS =
  `timeout strategy remediation disableTakeOwnership disableWait disableWaitForJobs disableHooks
  disableOpenAPIValidation disableSchemaValidation replace skipCRDs crds createNamespace serverSideApply force
  preserveValues cleanupOnFail chartNameChangeStrategy`.split(/\s+/);

/** Each action's field, and the word for it in the names of hooks. */
const HOOKS = { install: 'install', upgrade: 'upgrade', rollback: 'rollback', uninstall: 'delete' };

const MAX_RELEASE_NAME = 53;

export function readHelmRelease(context: Context): Content {
  const applied = decrypted(context);
  const spec = specOfKind(context.root.workspace, applied, 'HelmRelease');
  context.unknowns.refuseIn(applied.resource.text);
  spec.allowOnly([...READ_FIELDS, ...APPLY_FIELDS]);
  for (const action of ['install', 'upgrade']) spec.get(action).allowOnly(ACTION_FIELDS);
  const target = spec.get('targetNamespace').text();
  const releaseName = spec.get('releaseName').text() || (target ? `${target}-` : '') + applied.resource.name;
  const { place, defaults } = chartOfRelease(context, spec);
  const { entries, warnings, secrets, secretHolder } = readValues(context, spec);
  const postRenderers = spec.get('postRenderers').items().flatMap(readPostRenderer);
  const commonMetadata = readCommonMetadata(spec.get('commonMetadata'));
  const sparesHooks = spec.get('postRenderStrategy').text() === 'nohooks';
  return {
    sources: [
      {
        engine: 'builtin',
        ...place,
        releaseName: shortened(releaseName),
        namespace: target || namespaceOf(applied),
        skipSchemaValidation: spec.get('install').get('disableSchemaValidation').flag() || undefined,
        values: [...defaults, ...entries],
      },
    ],
    inclusions: inclusionsOf(spec),
    warnings: warnings.length > 0 ? warnings : undefined,
    postRenderers: postRenderers.length > 0 ? postRenderers : undefined,
    commonMetadata,
    untouched:
      postRenderers.length > 0 || commonMetadata ? (sparesHooks ? ['crds', 'hooks'] : ['crds']) : undefined,
    maskedTexts: secretHolder ? secrets : undefined,
    whyUncached: secretHolder && `it reads secret values from the ${secretHolder}`,
  };
}

/** SOPS can encrypt any resource, and some keep their secrets under `values`. */
function decrypted({ root, applied, secrets }: Context): Applied {
  if (!isEncryptedResource(applied.resource)) return applied;
  const result = decryptResource(root, applied);
  if ('problem' in result) throw new Skip(`it stays encrypted: ${result.problem}`);
  secrets.push(...result.plain.secrets);
  return result.plain;
}

function readPostRenderer(renderer: Field): KustomizationFields[] {
  renderer.allowOnly(['kustomize']);
  renderer.get('kustomize').allowOnly(PATCH_FIELDS);
  const fields = readPatches(renderer.get('kustomize'));
  return Object.keys(fields).length > 0 ? [fields] : [];
}

/** What an install or an upgrade would apply. */
function inclusionsOf(spec: Field): Inclusions {
  const appliesCrds = (action: string, byDefault: string): boolean => {
    const field = spec.get(action).get('crds');
    const policy = field.text() || byDefault;
    if (!['Skip', 'Create', 'CreateReplace'].includes(policy))
      field.fail(`'${field.label}' must be Skip, Create or CreateReplace`);
    return policy !== 'Skip';
  };
  const hooked = Object.entries(HOOKS).filter(([action]) => !spec.get(action).get('disableHooks').flag());
  const onInstall = appliesCrds('install', spec.get('install').get('skipCRDs').flag() ? 'Skip' : 'Create');
  return {
    includeCrds: appliesCrds('upgrade', 'Skip') || onInstall,
    includeHooks:
      hooked.length === Object.keys(HOOKS).length ||
      hooked.flatMap(([, word]) => [`pre-${word}`, `post-${word}`]),
    includeTests: spec.get('test').get('enable').flag(),
  };
}

/** Flux cuts a name that is too long for Helm, and ends it with 12 digits of its hash. */
function shortened(name: string): string {
  if (name.length <= MAX_RELEASE_NAME) return name;
  const { createHash } = require('node:crypto') as typeof import('node:crypto');
  return `${name.slice(0, MAX_RELEASE_NAME - 13)}-${createHash('sha256').update(name).digest('hex').slice(0, 12)}`;
}
