// What a file's content says about whether it was meant as values.
import { remembered, unlessFaulty } from '@nx-manifests/core';
import { parseValues, type Dict } from '@nx-manifests/helm';
import { baseValuesPath, looksEncrypted, type Project, type Workspace } from '@nx-manifests/workspace';

/** Whether a file whose name leaves it open is encrypted, or sets a key of the chart's own values. */
export function fitsChart(workspace: Workspace, { directory, sharedChart }: Project, file: string): boolean {
  const defaults = keysIn(workspace, baseValuesPath(sharedChart ?? directory));
  return (
    looksEncrypted(unlessFaulty(() => workspace.files.read(file))) ||
    keysIn(workspace, file).some((key) => defaults.includes(key))
  );
}

export function isResource(workspace: Workspace, file: string): boolean {
  const content = unlessFaulty(() => workspace.files.read(file));
  return /^apiVersion:/m.test(String(content)) && /^kind:/m.test(String(content));
}

/** A list of the secrets that an app needs, each with a description, holds no values. */
export function describesSecrets(workspace: Workspace, file: string): boolean {
  const entries = workspace.secretNames.has(file) ? [...valuesIn(workspace, file).values()] : [];
  return entries.length > 0 && entries.every((entry) => entry instanceof Map && entry.has('description'));
}

function keysIn(workspace: Workspace, file: string): string[] {
  return [...valuesIn(workspace, file).keys()];
}

const valuesByContent = new WeakMap<Buffer, Dict>();

/** Parsed as it is on disk, so that nothing is decrypted for a warning. */
function valuesIn({ files }: Workspace, file: string): Dict {
  const content = unlessFaulty(() => files.read(file));
  if (!content) return new Map();
  return remembered(
    valuesByContent,
    content,
    () => unlessFaulty(() => parseValues(content, file)) ?? new Map(),
  );
}
