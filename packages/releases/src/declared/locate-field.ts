import {
  remembered,
  unlessFaulty,
  type FieldPath,
  type Resource,
  type SourceLocation,
} from '@nx-manifests/core';
import { locateKey, toBytes } from '@nx-manifests/helm';
import type { Workspace } from '@nx-manifests/workspace';

/** `hint` is text that the field's line is likely to hold. The empty path gives the line of the resource's kind. */
export type FieldLocator = (path: FieldPath, hint?: string) => SourceLocation;

interface Document {
  readonly text: string;
  readonly lines: readonly string[];
  readonly linesBefore: number;
}

const documentsByContent = new WeakMap<Buffer, readonly Document[]>();

/** Finds a resource's fields in its file: exactly if the file holds it as it is, else by the names of the keys. */
export function fieldLocator({ files }: Workspace, resource: Resource): FieldLocator {
  const file = resource.source;
  const content = unlessFaulty(() => files.read(file));
  const documents = content && remembered(documentsByContent, content, () => documentsOf(content));
  const text = resource.text.trim();
  const exact = documents?.find((document) => document.text.includes(text));
  const document = exact ?? likeliest(documents ?? [], resource);
  if (!document) return () => ({ file });
  return (path, hint) => {
    const steps =
      path.length > 0 ? path.map((step) => (typeof step === 'string' ? toBytes(step) : step)) : ['kind'];
    const line = (exact && locateKey(exact.text, steps)?.line) ?? searchLine(document.lines, steps, hint);
    return { file, line: document.linesBefore + line };
  };
}

function documentsOf(content: Buffer): Document[] {
  let count = 0;
  return content
    .toString('latin1')
    .split(/^(?=---\s)/m)
    .map((text) => {
      const document = { text, lines: text.split('\n'), linesBefore: count };
      count += document.lines.length - 1;
      return document;
    });
}

function likeliest(documents: readonly Document[], { kind, name }: Resource): Document | undefined {
  const writes = ({ lines }: Document, key: string, value: string): boolean =>
    lines.some((line) => line.includes(value) && line.replace(/["'\s]/g, '') === `${key}:${value}`);
  const ofKind = documents.filter((document) => writes(document, 'kind', kind));
  return ofKind.find((document) => writes(document, 'name', name)) ?? ofKind[0];
}

/** A template is not YAML, so each key is looked for below the one before it. */
function searchLine(lines: readonly string[], path: FieldPath, hint?: string): number {
  let at = 0;
  const moveTo = (matches: (line: string) => boolean): boolean => {
    const found = lines.findIndex((line, index) => index >= at && matches(line));
    if (found >= 0) at = found;
    return found >= 0;
  };
  const lastIndex = path.findLastIndex((step) => typeof step === 'number');
  for (const [position, step] of path.entries()) {
    const isFound =
      typeof step === 'string'
        ? moveTo((line) => line.includes(`${step}:`) && line.replace(/^[\s-]*/, '').startsWith(`${step}:`))
        : position !== lastIndex ||
          (hint !== undefined && moveTo((line) => line.split(/["'\s,[\]]+/).includes(hint))) ||
          moveToItem(step);
    if (!isFound) break;
  }
  return at + 1;

  /** A loop writes many items on one line, so the last one written stands for those after it. */
  function moveToItem(index: number): boolean {
    const indentOf = (line: string): number => line.search(/\S/);
    const keyIndent = indentOf(lines[at]!);
    const items: number[] = [];
    for (let next = at + 1; next < lines.length && items.length <= index; next++) {
      const line = lines[next]!;
      if (/^\s*(\{\{|#|$)/.test(line)) continue;
      const isItem = /^\s*- /.test(line);
      if (indentOf(line) < keyIndent + (isItem ? 0 : 1)) break;
      if (isItem && indentOf(line) === indentOf(lines[items[0] ?? next]!)) items.push(next);
    }
    at = items.at(-1) ?? at;
    return items.length > 0;
  }
}
