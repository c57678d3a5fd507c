import { unlessFaulty, type Diagnostic } from '@nx-manifests/core';
import { compareBytes, TemplateSet, toText, type ByteString, type Dict } from '@nx-manifests/gotemplate';
import type { Chart } from '../chart/chart';
import { chartTree, nodesOf, type ChartNode } from '../chart/tree';
import { HelmError } from '../error';
import { MAX_TEXT_PIECES } from '../limits';
import { summarise } from '../summarise';
import { coalesce } from '../values/coalesce';
import { remarksOf } from '../values/remarks';
import { countPieces } from '../yaml/syntax/pieces';
import { checkRequest } from './check-request';
import type { RenderedDocument } from './documents/document';
import { helperBehind, type Inclusion } from './documents/helper-line';
import { OutputBudget } from './documents/output-budget';
import {
  DocumentError,
  inInstallOrder,
  readWatchedDocument,
  unknownHookEvent,
  type DocumentWatch,
} from './documents/read';
import { splitDocuments } from './documents/split';
import { unknownHook } from './documents/warnings';
import { Capabilities, kubeVersionOf } from './objects/capabilities';
import { releaseObject } from './objects/chart';
import type { RenderRequest, RenderResult } from './request';
import { checkSchemas } from './schema/check';
import { locatingErrors } from './templates/errors';
import { isNotes, isPartial, templateFiles, type TemplateFile } from './templates/files';
import { parseFile } from './templates/functions';
import { Run, type Observer } from './templates/run';
import { conflictingDefines } from './warnings/defines';
import { FormatWatch } from './warnings/formats';
import { NumberWatch } from './warnings/numbers';
import { Replay } from './warnings/replay';
import { UnstableWatch } from './warnings/unstable';

interface Execution {
  readonly templates: readonly TemplateFile[];
  /** By the templates' names. */
  readonly outputs: readonly { readonly template: TemplateFile; readonly text: ByteString }[];
}

/** What `helm template` renders, as data. Throws a `HelmError` for a fault in the chart or its values. */
export function renderChart(request: RenderRequest): RenderResult {
  checkRequest(request);
  const root = chartTree(request.chart, request.values);
  const charts = nodesOf(root).map((node) => node.chart);
  const values = coalesce(root, request.values, 'deletes');
  const warnings = charts.flatMap((chart) => chart.warnings ?? []);
  if (!request.skipSchemaValidation) warnings.push(...checkSchemas(root, values));

  const remarks = [...charts.map((chart) => chart.values).reverse(), request.values].flatMap(remarksOf);
  const numbers = new NumberWatch(remarks);
  const formats = new FormatWatch();
  const unstable = new UnstableWatch(request.unstableResult);
  const observer: Observer = {
    unstableCall: (call, compute) => unstable.notice(call, compute),
    transforming: (args) => unstable.noticeTransforming(args),
    formatFault: (text, place) => formats.notice(text, place),
    floatFormatted: numbers.listener,
  };
  const execution = charts.some(hasOutput) ? execute(request, root, values, observer) : onlyParse(charts);
  const { isKept = () => true } = request;
  const executeAgain = (changing: Observer): Execution =>
    execute(request, root, coalesce(root, request.values, 'deletes'), changing);
  const documents = namingHelpers(executeAgain, () =>
    documentsOf(execution, { isKept, onWarning: (warning) => warnings.push(warning) }),
  );
  const renderAgain = (changing: Observer): RenderedDocument[] =>
    documentsOf(executeAgain(changing)).filter(isKept);
  const kept = documents.filter(isKept);

  return {
    documents: inInstallOrder(documents),
    crds: crdsOf(root, toText(root.name)),
    warnings: summarise([
      ...warnings,
      ...remarks.flatMap((file) => file.warnings),
      ...conflictingDefines(execution.templates),
      ...[numbers, formats, unstable].flatMap((watch) =>
        watch.warnings(new Replay(kept, unstable.results, renderAgain)),
      ),
    ]),
  };
}

/**
 * The warnings about a chart and its values that can be found without rendering. They are used when real Helm
 * renders the chart.
 */
export function inputWarnings({ chart, values }: RenderRequest): Diagnostic[] {
  const remarks = [chart.values, values].flatMap(remarksOf);
  return [...(chart.warnings ?? []), ...remarks.flatMap((file) => file.warnings)];
}

/** Parses the templates of a chart and its subcharts, and throws a `HelmError` for the first faulty one. */
export function checkTemplates(chart: Chart): void {
  parseOwnTemplates(chart);
  chart.subcharts.forEach(checkTemplates);
}

function parseOwnTemplates(chart: Chart): void {
  const files = chart.templates.filter((file) => chart.metadata.type !== 'library' || isPartial(file.name));
  locatingErrors([], () => files.forEach(parseFile));
}

function hasOutput({ metadata, templates }: Chart): boolean {
  return metadata.type !== 'library' && templates.some(({ name }) => !isPartial(name));
}

/**
 * For charts that have only helpers, such as an app written in layers. No template runs, so they are only
 * checked for syntax.
 */
function onlyParse(charts: readonly Chart[]): Execution {
  charts.forEach(parseOwnTemplates);
  return { templates: [], outputs: [] };
}

function execute(request: RenderRequest, root: ChartNode, values: Dict, observer: Observer): Execution {
  const templates = templateFiles(root, values, {
    Release: releaseObject(request.releaseName, request.namespace, request.isUpgrade),
    Capabilities: new Capabilities(kubeVersionOf(request.kubeVersion), request.apiVersions),
  });
  return locatingErrors(templates, () => {
    const set = new TemplateSet();
    for (const { name, file } of templates) set.add(name, parseFile(file));
    const run = new Run(set, observer);
    const outputs = templates
      .filter(({ name }) => !isPartial(name))
      .map((template) => ({ template, text: run.render(template) }))
      .filter(({ template }) => !isNotes(template.name))
      .sort((a, b) => compareBytes(a.template.name, b.template.name));
    return { templates, outputs };
  });
}

/** Adds the helper that wrote a faulty line to its error. Only a render that has failed pays for finding it. */
function namingHelpers<T>(executeAgain: (observer: Observer) => Execution, read: () => T): T {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof DocumentError)) throw error;
    const { diagnostic, document, line } = error;
    const isCaller = ({ name }: TemplateFile): boolean => toText(name) === document.source;
    const inclusions: Inclusion[] = [];
    const observer: Observer = {
      unstableCall: (_, compute) => compute(),
      formatFault: (text) => text,
      included: (name, output, template) => void (isCaller(template) && inclusions.push({ name, output })),
    };
    const templates = unlessFaulty(() => executeAgain(observer).templates) ?? [];
    const caller = templates.find(isCaller);
    const files = templates.map(({ file }) => file);
    const trail = caller ? helperBehind({ text: document.text, line }, caller.file, inclusions, files) : [];
    throw trail.length > 0 ? new HelmError({ ...diagnostic, trail }) : error;
  }
}

function documentsOf({ outputs }: Execution, watch?: DocumentWatch): RenderedDocument[] {
  const budget = new OutputBudget();
  // Each line or escape takes a byte, so a short output need not be counted.
  const isLong = outputs.reduce((sum, { text }) => sum + text.length, 0) > MAX_TEXT_PIECES;
  return outputs.flatMap(({ template: { name, file }, text: output }) => {
    if (isLong) budget.spend('lines and escapes', countPieces(output), file);
    const texts = splitDocuments(output);
    budget.spend('documents', texts.length, file);
    const source = toText(name);
    const onCounted = (count: number): void => budget.spend('keys and values', count, file);
    return texts.flatMap((text) => {
      const document = readWatchedDocument({ source, path: file.path, text }, file, watch, onCounted);
      const event = unknownHookEvent(document);
      if (event === undefined) return [document];
      if (watch?.isKept(document)) watch.onWarning(unknownHook(file, text, event));
      return [];
    });
  });
}

/** The text of a CRD is read only when it is asked for, because CRDs are large and often left out. */
function crdsOf(node: ChartNode, chartName: string): RenderResult['crds'] {
  const own = node.chart.files
    .filter(({ name }) => name.startsWith('crds/') && /\.(ya?ml|json)$/i.test(name))
    .map((file) => ({
      source: `${chartName}/${file.name}`,
      path: file.path,
      get text(): ByteString {
        return file.bytes();
      },
    }));
  return [
    ...own,
    ...node.children.flatMap((child) => crdsOf(child, `${chartName}/charts/${toText(child.name)}`)),
  ];
}
