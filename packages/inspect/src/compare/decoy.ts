import type { Data } from '@nx-manifests/core';
import type { Dict, Value } from '@nx-manifests/helm';
import { isChartPart, maskedTextsOf, userValues, type Plan, type ValuesStep } from '@nx-manifests/render';
import { toDataMap, type ValuesReader, type Workspace } from '@nx-manifests/workspace';
import { toJson } from './tree';

/**
 * Returns the workspace with fake values (decoys) in its secrets files. Any text that renders differently
 * with them came from a secret. This also finds short secrets, and those that a template cut, joined or
 * encoded. `replaced` gains each file whose values a render has read.
 */
export function withDecoySecrets(
  workspace: Workspace,
  secretFiles: readonly string[],
  replaced?: Set<string>,
): Workspace {
  const values: Pick<ValuesReader, 'read'> = {
    read(file, alreadyParsed) {
      const real = workspace.values.read(file, alreadyParsed);
      if (!secretFiles.includes(file)) return real;
      replaced?.add(file);
      return decoyOf(real) as Dict;
    },
  };
  return Object.create(workspace, { values: { value: values } }) as Workspace;
}

/** The plan with decoys for its release's `maskedTexts`, wherever one of them is a value. */
export function withDecoyTexts(workspace: Workspace, plan: Plan): Plan {
  const texts = new Set(maskedTextsOf(plan));
  if (texts.size === 0) return plan;
  const replaced = (data: Data): Data => {
    if (data instanceof Map) return new Map([...data].map(([key, inner]) => [key, replaced(inner)]));
    if (Array.isArray(data)) return data.map(replaced);
    if (data === null || typeof data === 'boolean' || !texts.has(String(data))) return data;
    return typeof data === 'string' ? decoyText(data) : decoyNumber(Number(data));
  };
  const parts = plan.parts.map((part) => {
    if (!isChartPart(part)) return part;
    const text = JSON.stringify(toJson(replaced(toDataMap(userValues(workspace, part, {})))));
    const decoys: ValuesStep = { kind: 'inline', text, origin: { location: plan.release.declaredAt } };
    return { ...part, steps: [...part.steps, decoys] };
  });
  return { ...plan, parts };
}

/** Booleans are not replaced: they hold no secret, and they may switch whole resources on or off. */
function decoyOf(value: Value): Value {
  if (value instanceof Map) return new Map([...value].map(([key, inner]) => [key, decoyOf(inner)]));
  if (Array.isArray(value)) return value.map(decoyOf);
  if (typeof value === 'number') return decoyNumber(value);
  return typeof value === 'string' ? decoyText(value) : value;
}

/** Adding 1 does not change a float64 of more than 16 digits. */
function decoyNumber(value: number): number {
  return Math.abs(value) < Number.MAX_SAFE_INTEGER ? value + 1 : value * 0.9;
}

/** Another text of the same length and shape. */
export function decoyText(text: string): string {
  const shifted = text.replace(/[0-9a-zA-Z\x80-\xff]/g, nextOfItsKind);
  return shifted === text ? 'x'.repeat(text.length) : shifted;
}

/** A digit stays a digit and a letter a letter, so a chart's checks of length and pattern still pass. */
function nextOfItsKind(character: string): string {
  if (character >= '\x80') return 'x';
  const wrapped: Record<string, string> = { 9: '1', f: 'a', z: 'g', F: 'A', Z: 'G' };
  return wrapped[character] ?? String.fromCharCode(character.charCodeAt(0) + 1);
}
