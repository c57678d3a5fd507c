import type { Diagnostic } from '@nx-manifests/core';
import { formatValue, toText, type Dict } from '@nx-manifests/gotemplate';
import { HelmError } from '../error';
import { decodeFile, parseYamlDocuments, strayNoBreakSpaces } from '../yaml';
import { readingFile } from '../yaml/files';
import { withRemarks, type RespeltNumber } from './remarks';

/** A number counts as an amount if its key ends in one of these words. */
const AMOUNTS = new Set(
  `rate ratio factor multiplier fraction percent percentage probability threshold weight cpu
  timeout interval delay duration period expiration ttl seconds minutes hours`.split(/\s+/),
);

/**
 * Parses a values file. As in Helm, several documents in one file are merged. Errors do not quote the file,
 * because it may be secret.
 */
export function parseValues(content: Buffer, file: string): Dict {
  const source = readingFile(file, () => decodeFile(content));
  const spaces = strayNoBreakSpaces(source).map(({ message, line }) => ({
    message,
    location: { file, line },
  }));
  const warnings: Diagnostic[] = spaces.map((space) => ({ code: 'no-break-space', ...space }));
  const respeltNumbers: RespeltNumber[] = [];
  const plainNumbers = new Set<number>();
  let lines: string[] | undefined;
  const documents = readingFile(file, () =>
    parseYamlDocuments(source, {
      numbers: 'float',
      onDuplicateKey(key, line) {
        const message = `the key '${toText(key)}' is written twice in one map; only the last one counts`;
        warnings.push({ code: 'repeated-key', message, location: { file, line } });
      },
      onNumber(value, written, line) {
        if (formatValue(value) === written) return void plainNumbers.add(value);
        lines ??= source.split('\n');
        const key = keyBefore(written, lines[line - 1]);
        if (keepsMeaning(value, written, key)) return void plainNumbers.add(value);
        respeltNumbers.push({ value, written, key, location: { file, line } });
      },
    }),
  );
  const values = documents.reduce<Dict>((merged, document) => {
    if (document == null) return merged;
    if (document instanceof Map) return mergeInPlace(merged, document);
    const message = 'a values file must hold a map of keys and values';
    throw new HelmError({
      code: 'invalid-values',
      message,
      location: { file, line: firstContentLine(source) },
      ...spaces[0],
    });
  }, new Map());
  return withRemarks(values, [{ warnings, respeltNumbers, plainNumbers }]);
}

/**
 * Like `mergeValues`, but changes `lower` and so saves a copy for each document. That is safe, because the
 * maps were just parsed and nothing else uses them.
 */
function mergeInPlace(lower: Dict, higher: Dict): Dict {
  for (const [key, value] of higher) {
    const below = lower.get(key);
    lower.set(key, value instanceof Map && below instanceof Map ? mergeInPlace(below, value) : value);
  }
  return lower;
}

/**
 * Whether a number means the same although it prints differently. A file mode such as `0644` is meant to be
 * octal, and Kubernetes wants its decimal value. An amount such as `0.50` is the same as `0.5`, which is not
 * true of a version.
 */
function keepsMeaning(value: number, written: string, key = ''): boolean {
  if (/mode$/i.test(key) && /^0o?[0-7]+$/.test(written)) return true;
  const lastWord = key.split(/[-_]|(?<=[a-z])(?=[A-Z])/).at(-1) ?? '';
  return AMOUNTS.has(lastWord.toLowerCase()) && written.replace(/\.?0+$/, '') === formatValue(value);
}

function keyBefore(written: string, line = ''): string | undefined {
  const pairs = [...line.slice(0, 1000).matchAll(/([\w-]+)["']?: +([^\s,}]+)/g)];
  return pairs.find(([, , value]) => value === written)?.[1];
}

function firstContentLine(source: string): number {
  return source.split('\n').findIndex((line) => !/^\s*(#|$)|^---\s*$/.test(line)) + 1 || 1;
}
