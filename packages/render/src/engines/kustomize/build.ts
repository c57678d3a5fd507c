import { scalarText, type Resource } from '@nx-manifests/core';
import { parseYaml, toBytes, type ByteString } from '@nx-manifests/helm';
import { resourcesOf } from '../../resources/from-documents';
import { parseDocument, writtenDocuments } from '../../resources/written-documents';
import { fieldOf, textOfFields, toJson, withEdits, type Fields } from './fields';
import { runKustomize, type Stage } from './run-kustomize';

const ORIGIN_KEY = 'config.kubernetes.io/origin';
const METADATA = /^metadata:\n(?: .*\n|\n)*/m;
const ORIGIN = /^ {4}config\.kubernetes\.io\/origin:.*\n(?: {5}.*\n)*/m;
const EMPTY_ANNOTATIONS = /^ {2}annotations:\n(?! {4})/m;

/** A resource as Kustomize prints it. */
export interface BuiltDocument {
  readonly text: ByteString;
  /** The file that it came from, or the kustomization that generated it, from the folder that was built. */
  readonly origin?: string;
}

/** Builds a stage, with `fields` as its kustomization `file`. Gives Kustomize's complaint if it fails. */
export function buildDocuments(stage: Stage, file: string, fields: Fields): BuiltDocument[] | string {
  const build = (staged: Stage): ByteString[] | string => {
    const result = runKustomize(staged);
    return 'output' in result ? writtenDocuments(result.output).map(({ text }) => text) : result.complaint;
  };
  const withOrigins = annotatedStage(stage, file, fields);
  if (withOrigins) {
    const annotated = build(withOrigins);
    const documents =
      Array.isArray(annotated) &&
      annotated.map((text) => ({ text: withoutOrigin(text), origin: originOf(text) }));
    // Old versions do not know the annotation, and a replacement can copy it elsewhere.
    if (documents && !documents.some(({ text }) => text.includes(ORIGIN_KEY))) return documents;
  }
  const plain = build(withKustomization(stage, file, fields));
  return Array.isArray(plain) ? plain.map((text) => ({ text, origin: originOf(text) })) : plain;
}

/** The stage that makes Kustomize say where each resource came from, if it can. */
export function annotatedStage(stage: Stage, file: string, fields: Fields): Stage | undefined {
  if (!canAddOrigins(fields)) return undefined;
  return withKustomization(stage, file, withEdits(fields, { buildMetadata: ['originAnnotations'] }));
}

function withKustomization(stage: Stage, file: string, fields: Fields): Stage {
  return { ...stage, files: new Map([...stage.files, [file, textOfFields(fields)]]) };
}

/** Not where the user asks for them, and not where they would hide that the kustomization is empty. */
function canAddOrigins(fields: Fields): boolean {
  const asked = [fieldOf(fields, 'buildMetadata')].flat().includes('originAnnotations');
  return !asked && Object.entries(fields).some(([key, value]) => value && !/^(apiVersion|kind)$/i.test(key));
}

/** Kustomize prints every resource in one layout, so the annotation can be cut out as text. */
function withoutOrigin(text: ByteString): ByteString {
  return text.replace(METADATA, (metadata) => metadata.replace(ORIGIN, '').replace(EMPTY_ANNOTATIONS, ''));
}

export function withOrigin(text: ByteString, path: string): ByteString {
  const annotation = toBytes(`    ${ORIGIN_KEY}: |\n      ${textOfFields({ path })}\n`);
  return text.replace(METADATA, (metadata) => metadata.replace(ORIGIN, () => annotation));
}

export function originOf(text: ByteString): string | undefined {
  const annotation = ORIGIN.exec(METADATA.exec(text)?.[0] ?? '')?.[0];
  const written = annotation && fieldOf(toJson(parseYaml(annotation)), ORIGIN_KEY);
  const origin = typeof written === 'string' ? toJson(parseYaml(toBytes(written))) : undefined;
  return scalarText(fieldOf(origin, 'path') ?? fieldOf(origin, 'configuredIn'));
}

export function resourcesOfBuilt({ text }: BuiltDocument, source: string): Resource[] {
  const data = parseDocument({ text, line: 1 }, source);
  return data instanceof Map ? resourcesOf({ data, text, path: source }) : [];
}

/** Kustomize repeats its way through every base before it names the cause. */
export function causeIn(complaint: string): string[] {
  const start = complaint.search(/^error: /im);
  return complaint
    .slice(Math.max(start, 0))
    .replace(/^error: /i, '')
    .replace(/^.*(?:recursed accumulation of|couldn't make target for) path '[^']*': "?/s, '')
    .split('\n')
    .filter((line) => line.trim() !== '');
}
