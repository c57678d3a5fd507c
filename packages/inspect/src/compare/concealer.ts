import { once, type Data, type DataMap } from '@nx-manifests/core';
import {
  linesOf,
  MASK,
  maskWithin,
  maskWords,
  MIN_SECRET_LENGTH,
  secretFieldsOf,
  secretsInResource,
  type TextMask,
} from '@nx-manifests/workspace';
import { childOf } from './field-path';
import { maskParts, readingsOf } from './secret-parts';
import type { SideRender, SideResource } from './side-render';
import { Masked, type Scalar, type Tree } from './tree';

/** Shorter values of a Secret resource, such as user names, often occur inside unrelated words. */
const MIN_RESOURCE_SECRET = 8;
const APPLIED_COPY = 'kubectl.kubernetes.io/last-applied-configuration';
const SETTING_NAME = /^\s*(?:- )?["']?[\w.-]+["']?\s*[:=]\s*/;

/** Masks, in each render, the secrets of all the given renders. */
export class Concealer {
  /** For names and keys. */
  readonly maskName: TextMask;
  /** For values. */
  readonly maskText: TextMask;
  /** For errors, which have no counterpart in a render with decoys. */
  readonly maskMessage: TextMask;

  constructor(renders: readonly SideRender[]) {
    const fromFiles = linesOf(renders.flatMap(({ secrets }) => secrets));
    const fromResources = renders.flatMap(({ resources }) =>
      resources.filter(({ kind }) => kind === 'Secret').flatMap(({ data }) => secretsInResource(data())),
    );
    const wholeValues = new Set(
      fromResources.map((secret) => secret.trim()).filter(({ length }) => length >= MIN_SECRET_LENGTH),
    );
    const maskResourceSecrets = maskWithin([...wholeValues], MIN_RESOURCE_SECRET);
    const maskIndented = maskIndentedCopies([...wholeValues]);
    const maskFileSecrets = maskWithin(fromFiles, MIN_SECRET_LENGTH);
    const maskUntraced = maskBySearch(renders.flatMap(({ secrets, isTraced }) => (isTraced ? [] : secrets)));
    const maskRaw = maskParts(renders.flatMap(({ rawSecrets = [] }) => rawSecrets.flatMap(readingsOf)));
    const maskAnyPart = once(() => maskParts(renders.flatMap(({ secrets }) => secrets.flatMap(readingsOf))));
    const harmlessNames = once(() => new Set(renders.flatMap(harmlessNamesOf)));
    this.maskName = (name) =>
      fromFiles.length === 0 || harmlessNames().has(name)
        ? maskFileSecrets(name)
        : maskAnyPart()(maskFileSecrets(name));
    this.maskText = (text) => {
      if (wholeValues.has(text.trim())) return MASK;
      return [maskFileSecrets, maskResourceSecrets, maskIndented, maskRaw, maskUntraced].reduce(
        (masked, mask) => mask(masked),
        text,
      );
    };
    this.maskMessage = (text) => maskAnyPart()(this.maskText(text));
  }

  conceal({ data, decoy }: SideResource): Tree {
    return this.concealData(data(), decoy());
  }

  private concealData(data: Data, decoy: Data | undefined): Tree {
    if (data instanceof Map) return this.concealMap(data, decoy);
    if (!Array.isArray(data)) return this.concealScalar(data, decoy);
    return data.map((item, index) => this.concealData(item, childOf(decoy, index)));
  }

  private concealMap(map: DataMap, decoy: Data | undefined): Tree {
    const secretFields = secretFieldsOf(map);
    const concealed = new Map<string, Tree>();
    for (const [key, value] of map) {
      const isSecret = secretFields.includes(key) || key === APPLIED_COPY;
      concealed.set(key, isSecret ? maskEntries(value) : this.concealData(value, childOf(decoy, key)));
    }
    return concealed;
  }

  private concealScalar(value: Scalar, decoy: Data | undefined): Tree {
    if (value === null || typeof value === 'boolean') return value;
    const text = String(value);
    const traced = value === decoy ? text : maskTracedLines(text, typeof decoy === 'string' ? decoy : '');
    const shown = this.maskText(traced);
    if (shown === text) return value;
    // Masking may shrink a multi-line secret to one line. The shown lines then no longer match the real ones.
    return new Masked(value, lineCount(shown) === lineCount(text) ? shown : MASK);
  }
}

/** Without a render with decoys, secrets can be found only by their text. */
function maskBySearch(secrets: readonly string[]): TextMask {
  const readings = secrets.flatMap(readingsOf);
  const masks = [maskWithin(linesOf(readings), MIN_SECRET_LENGTH), maskParts(readings), maskWords(readings)];
  return (text) => masks.reduce((masked, mask) => mask(masked), text);
}

/** A value of several lines, such as a key, is mostly indented where another text holds it. */
function maskIndentedCopies(values: readonly string[]): TextMask {
  const blocks = values.filter((value) => value.includes('\n')).map((value) => linesOf([value]));
  return (text) => {
    const copied = blocks.filter((lines) => lines.every((line) => text.includes(line)));
    return maskWithin(copied.flat(), MIN_RESOURCE_SECRET)(text);
  };
}

/** The names and keys that a render has with decoys too, so that they are not made from a secret. */
function harmlessNamesOf({ resources, isTraced }: SideRender): string[] {
  if (!isTraced) return [];
  return resources.flatMap(({ name, generateName, namespace, decoy }) =>
    decoy() ? [name || generateName, namespace, ...keysIn(decoy())] : [],
  );
}

function keysIn(data: Data | undefined): string[] {
  if (Array.isArray(data)) return data.flatMap(keysIn);
  return data instanceof Map ? [...data].flatMap(([key, value]) => [key, ...keysIn(value)]) : [];
}

function maskEntries(data: Data): Tree {
  if (!(data instanceof Map)) return data === null ? null : new Masked(data, MASK);
  return new Map([...data].map(([key, value]) => [key, new Masked(value, MASK)]));
}

/**
 * Masks the lines that the decoy render does not have. In `password = …`, the name stays visible if the decoy
 * has it too.
 */
function maskTracedLines(text: string, decoy: string): string {
  const nameIn = (line: string): string => SETTING_NAME.exec(line)?.[0] ?? '';
  const harmless = new Set(decoy.split('\n'));
  const names = new Set([...harmless].map(nameIn));
  return text
    .split('\n')
    .map((line) => (harmless.has(line) ? line : (names.has(nameIn(line)) ? nameIn(line) : '') + MASK))
    .join('\n');
}

function lineCount(text: string): number {
  return text.split('\n').length;
}
