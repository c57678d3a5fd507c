import type { Diagnostic } from '@nx-manifests/core';
import {
  summarise,
  type Chart,
  type DocumentWatch,
  type RenderedDocument,
  type RenderRequest,
} from '@nx-manifests/helm';
import { isIncluded, type ChartSource, type Overrides, type Workspace } from '@nx-manifests/workspace';
import type { Engine } from '../plan/engine';
import { resourcesOf } from '../resources/from-documents';
import { withListedDefaults } from './listed-defaults';
import { misplacedValuesWarnings } from './misplaced-values';
import { packagedLayersWarnings } from './packaged-layers';
import { chartReach, planChart, type ChartPart } from './plan-chart';
import { plannedChart } from './planned-chart';
import { undeclaredArchiveWarnings } from './undeclared-archives';
import { userValues } from './user-values';
import { watchingReads } from './watch-reads';

/** One run of a chart's templates. */
export interface TemplateRun {
  readonly workspace: Workspace;
  readonly part: ChartPart;
  readonly request: RenderRequest;
  readonly overrides: Overrides;
  readonly includeCrds: boolean;
  readonly watch: Required<DocumentWatch>;
}

/** Gives the documents of `crds/` and of the templates. Its own warnings come before those that `watch` hears of. */
export type TemplateRunner = (run: TemplateRun) => {
  readonly documents: readonly RenderedDocument[];
  readonly warnings: readonly Diagnostic[];
};

/** An engine for charts. They differ only in what runs the templates. */
export function chartEngine(runTemplates: TemplateRunner): Engine<ChartSource, ChartPart> {
  return {
    reach: chartReach,
    plan: planChart,
    render(workspace, part, { release, overrides, unstableResult, touched, isLeftOut }) {
      const { releaseName, namespace, kubeVersion, apiVersions, skipSchemaValidation } = part.source;
      const chart = chartToRender(workspace, part, touched);
      const values = userValues(
        workspace,
        part,
        overrides,
        part.source.repeatsDefaults ? chart.values : undefined,
      );
      const request = {
        chart,
        values,
        releaseName,
        namespace,
        kubeVersion,
        apiVersions,
        skipSchemaValidation,
        unstableResult,
      };
      const { inclusions = release.inclusions } = part.source;
      const heard: Diagnostic[] = [];
      const watch: Required<DocumentWatch> = {
        isKept: (document) =>
          isIncluded(document.hooks, inclusions) && !(isLeftOut && resourcesOf(document).every(isLeftOut)),
        onWarning: (warning) => heard.push(warning),
      };
      const { includeCrds } = inclusions;
      const { documents, warnings } = runTemplates({
        workspace,
        part,
        request,
        overrides,
        includeCrds,
        watch,
      });
      return {
        resources: documents.filter(watch.isKept).flatMap(resourcesOf),
        warnings: [
          ...misplacedValuesWarnings(workspace, part, chart, release.name),
          ...summarise([...warnings, ...heard]),
          ...undeclaredArchiveWarnings(workspace, chart),
          ...packagedLayersWarnings(chart, part),
        ],
        chartRequest: request,
      };
    },
  };
}

function chartToRender(workspace: Workspace, part: ChartPart, touched?: Set<string>): Chart {
  const { engine, overlay } = part.source;
  const planned = withListedDefaults(workspace, part, plannedChart(workspace, part));
  const chart = part.isOverlayOnly
    ? { ...planned, templates: [], files: planned.files.filter(({ name }) => !name.startsWith('crds/')) }
    : planned;
  // The helm engine copies every file, and all are its inputs.
  return touched && engine === 'builtin' ? watchingReads(chart, touched, overlay?.directory) : chart;
}
