import { formatLocation, remembered, unlessFaulty, type Diagnostic, type Resource } from '@nx-manifests/core';
import { createPlan, renderAndKeep, renderPlan, type Plan } from '@nx-manifests/render';
import {
  isChartSource,
  portableName,
  SETTINGS_FILE,
  type Release,
  type RootSettings,
  type Workspace,
} from '@nx-manifests/workspace';
import { contentKey } from './content-key';
import { NOTHING, type Declared, type Draft } from './draft';
import { placeOf } from './environment-of';
import { secretsOf, withOwnSecrets, withSecrets, type Secrets } from './inherited-secrets';
import { globsInWorkspace } from './repositories';

/** Declares, through `root`, all that one root deploys. It throws only where nothing at all can be read. */
export type DeployerReader = (root: Root) => void;

export type RootContent = Pick<
  Draft,
  'sources' | 'inclusions' | 'warningLevels' | 'warnings' | 'fault' | 'skipReason' | 'globs'
>;

/** The faults of a plan that are no mistake in the user's files, and the words for skipping a release for them. */
const SKIPPED_FAULTS = new Map<string, string>([
  ['remote-base', 'Kustomize would fetch from the network'],
  ['needs-plugin', 'Kustomize would run a plugin or Helm'],
  ['needs-jsonnet', 'it needs Jsonnet'],
]);

/** One entry of `releases`, in one of its environments. A deployer's reader declares its releases here. */
export class Root {
  readonly declared: Declared[] = [];
  /** False once a fault may have hidden releases. */
  isComplete = true;
  /** The names of all environment variables that the reader has read. */
  readonly variables = new Set<string>();
  /** A run says each of these once, whichever releases it renders. */
  readonly warnings: Diagnostic[] = [];
  private readonly plans = new Map<Declared, Plan>();
  private readonly contentKeys = new Set<string>();
  private readonly secretsByParent = new Map<Declared, Secrets | null>();
  private readonly globsByParent = new Map<Declared, readonly string[]>();

  constructor(
    readonly workspace: Workspace,
    readonly settings: RootSettings,
    /** With `{env}` filled in. */
    readonly path: string,
    /** Set where all of its releases belong to one environment. */
    readonly environment?: string,
    /** For a root that is a chart, its release as an ordinary app. */
    private readonly app?: Release,
  ) {}

  /** The root's own release. Unless it is an ordinary app, it is made from what `contentOf` gives. */
  declareSelf(contentOf: () => RootContent): Declared {
    return this.app ? { release: this.app } : this.addRoot(contentOf());
  }

  declare(draft: Draft): Declared {
    return this.add(this.place(draft));
  }

  /** Like `declare`, but gives nothing if the very same release has been declared here before. */
  declareOnce(draft: Draft): Declared | undefined {
    const declared = this.place(draft);
    const key = contentKey(declared);
    if (this.contentKeys.has(key)) return undefined;
    this.contentKeys.add(key);
    return this.add(declared);
  }

  /** Stands for whatever could not be read, so that the fault fails a render and does not pass unseen. */
  fail(fault: Diagnostic): void {
    this.addRoot({ ...NOTHING, fault });
  }

  planOf(declared: Declared): Plan {
    return remembered(this.plans, declared, () => createPlan(this.workspace, declared.release));
  }

  /** What a release renders, to find further declarations in. None if it fails: its own render reports why. */
  resourcesOf(declared: Declared): readonly Resource[] {
    if (declared.skipReason !== undefined) return [];
    // Only a root that is an app reaches the output as it is. The others may yet be renamed.
    const render = declared.release === this.app ? renderAndKeep : renderPlan;
    const resources = unlessFaulty(() => render(this.workspace, this.planOf(declared)).resources);
    if (!resources) this.isComplete = false;
    return resources ?? [];
  }

  /** A root is named after the last fixed part of its path: `clusters` for `clusters/{env}`. */
  private addRoot(content: RootContent): Declared {
    const parts = this.settings.path.replace(/\.(ya?ml|json)(\.gotmpl)?$/, '').split('/');
    const fixed = parts
      .map((part) => part.replace(/[-_.]?\{env\}[-_.]?/g, ''))
      .filter((part) => /\w/.test(part));
    const declared = this.place({
      name: fixed.at(-1) ?? 'root',
      environment: this.environment ?? 'default',
      declaredAt: this.settings.location,
      namespace: 'default',
      ...content,
    });
    return this.add({ ...declared, rootPath: fixed.join('/') || 'root' });
  }

  private add(placed: Declared): Declared {
    const skipReason = placed.skipReason ?? this.whyUnplannable(placed);
    const declared = skipReason === placed.skipReason ? placed : { ...placed, skipReason };
    if (declared.release.fault) this.isComplete = false;
    this.declared.push(declared);
    return declared;
  }

  private whyUnplannable(declared: Declared): string | undefined {
    if (declared.release.sources.every(isChartSource)) return undefined;
    const { fault } = this.planOf(declared);
    const reason = fault && SKIPPED_FAULTS.get(fault.code);
    return reason && (fault.location ? `${reason} (${formatLocation(fault.location)})` : reason);
  }

  /** What a draft would become, without declaring it. */
  place(written: Draft): Declared {
    const secrets = written.parent && !written.knowsItsSecrets && this.secretsOf(written.parent);
    const own = written.parent ? withOwnSecrets(written, this.planOf(written.parent)) : written;
    const draft = secrets ? withSecrets(own, secrets) : own;
    const {
      suffix = '',
      destination: _,
      knowsItsSecrets: __,
      parent,
      resource,
      globs = [],
      variables,
      skipReason,
      ...release
    } = draft;
    const { settings } = this.workspace;
    const { app, environment } = placeOf(draft, this.settings, this.environment, settings.environments);
    const { kubeVersion, apiVersions } = settings.environments?.get(environment) ?? {};
    const inherited = parent ? this.globsOf(parent) : [SETTINGS_FILE];
    return {
      parent,
      skipReason,
      release: {
        ...release,
        name: portableName(app + suffix),
        environment,
        sources: draft.sources.map((source) =>
          isChartSource(source)
            ? {
                ...source,
                kubeVersion: source.kubeVersion ?? kubeVersion,
                apiVersions: source.apiVersions ?? apiVersions,
              }
            : source,
        ),
        // What the deployer does is only the default: the workspace's own setting still holds.
        warningLevels: draft.warningLevels && { ...draft.warningLevels, ...settings.warnings },
        lineage: {
          resource,
          globs:
            globs.length > 0
              ? [
                  ...new Set([
                    ...inherited,
                    ...globs.flatMap((glob) => globsInWorkspace(this.workspace, glob)),
                  ]),
                ]
              : inherited,
          variables,
        },
      },
    };
  }

  private secretsOf(parent: Declared): Secrets | null {
    return remembered(
      this.secretsByParent,
      parent,
      () => secretsOf(this.workspace, this.planOf(parent)) ?? null,
    );
  }

  /** A parent's children share one list. */
  private globsOf(parent: Declared): readonly string[] {
    return remembered(this.globsByParent, parent, () => [
      ...new Set([...(parent.release.lineage?.globs ?? []), ...this.planOf(parent).inputs.include]),
    ]);
  }
}
