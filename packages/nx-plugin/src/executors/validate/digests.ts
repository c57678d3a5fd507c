import { diagnosticOfAny, once, remembered, unlessFaulty } from '@nx-manifests/core';
import type { Chart } from '@nx-manifests/helm';
import { schemaSources } from '@nx-manifests/inspect';
import { selectReleases } from '@nx-manifests/releases';
import {
  inputMatcher,
  isChartPart,
  loadAppChart,
  renderPlan,
  whyUncached,
  type Plan,
} from '@nx-manifests/render';
import { globIn, isChartSource, pathsOfEntry, spellingsOf, type Workspace } from '@nx-manifests/workspace';
import { digestOf } from '../../plugin/given-files';
import { pathsMatching } from '../../plugin/paths-matching';
import { describeRenderer } from '../../plugin/renderer';
import { localTimeZone } from '../../plugin/time-zone';

/** Digests of all that validations read. The apps of a batch share most of the work. */
export class ValidationDigests {
  private readonly byEnvironment = new Map<string, string>();
  private readonly byFile = new Map<string, string | undefined>();
  private readonly byGlob = new Map<string, string[]>();
  private readonly program = once(() => [
    describeRenderer(this.workspace.root, {}).fingerprint,
    localTimeZone(),
  ]);
  private readonly readers = once(() => readersOfValues(this.workspace));

  constructor(private readonly workspace: Workspace) {}

  /** The content of one app's digest file. */
  textOf(plans: readonly Plan[]): string {
    // Even a digest could give a short secret away.
    if (plans.some(whyUncached)) return 'not cached\n';
    const parts = plans.map((plan) => [this.ofSources(plan), this.ofSchemas(plan.release.environment)]);
    return `${digestOf(JSON.stringify([this.program(), parts]))}\n`;
  }

  /** Findings name lines, so the sources count and not only what they render to. */
  private ofSources({ release, inputs, folders }: Plan): unknown {
    const isInput = inputMatcher(inputs);
    const paths = [
      ...this.matching(inputs.include).filter(isInput),
      // A value counts as read if any environment's layer reads it.
      ...this.matching(folders.map(({ directory }) => globIn(directory, 'layers/**/*'))),
    ];
    // Unused values are not reported in a file that another app reads too.
    const isShared = (path: string): boolean =>
      [...(this.readers().get(path) ?? [])].some((app) => app !== release.name);
    return [release, inputs.links, this.ofFiles(paths), paths.filter(isShared)];
  }

  /** Other apps count by their CRDs alone, so a new image tag in one of them changes nothing. */
  private ofSchemas(environment: string): string {
    return remembered(this.byEnvironment, environment, () => {
      const { plans, globs } = schemaSources(this.workspace, environment);
      const ofApps = plans.map((plan) => [plan.release.name, crdsOf(this.workspace, plan)] as const);
      const providers = ofApps.filter(([, crds]) => crds.length > 0);
      return digestOf(JSON.stringify([providers, this.ofFiles(this.matching(globs))]));
    });
  }

  private matching(globs: readonly string[]): string[] {
    return globs.flatMap((glob) => remembered(this.byGlob, glob, () => pathsMatching(this.workspace, glob)));
  }

  private ofFiles(paths: readonly string[]): unknown {
    const digestOfFile = (path: string): string | undefined => {
      const content = unlessFaulty(() => this.workspace.files.read(path));
      return content && digestOf(content);
    };
    return paths.toSorted().map((path) => [path, remembered(this.byFile, path, () => digestOfFile(path))]);
  }
}

/** The text of the CRDs that a release renders or ships. If it fails, the code of its fault. */
function crdsOf(workspace: Workspace, plan: Plan): string[] {
  const shipped = ({ files, subcharts }: Chart): string[] => [
    ...files.filter(({ name }) => name.startsWith('crds/')).map((file) => file.bytes()),
    ...subcharts.flatMap(shipped),
  ];
  try {
    const rendered = renderPlan(workspace, plan).resources.filter(
      ({ kind }) => kind === 'CustomResourceDefinition',
    );
    return [
      ...rendered.map(({ text }) => text),
      ...plan.parts.filter(isChartPart).flatMap(({ source }) => shipped(loadAppChart(workspace, source))),
    ];
  } catch (error) {
    return [diagnosticOfAny(error).code];
  }
}

function readersOfValues(workspace: Workspace): Map<string, Set<string>> {
  const readers = new Map<string, Set<string>>();
  for (const { name, sources } of selectReleases(workspace)) {
    const entries = sources.filter(isChartSource).flatMap(({ values }) => values);
    for (const file of entries.flatMap(pathsOfEntry).flatMap(spellingsOf))
      remembered(readers, file, () => new Set()).add(name);
  }
  return readers;
}
