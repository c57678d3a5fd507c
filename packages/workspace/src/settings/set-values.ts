import { unlessFaulty, type Diagnostic, type SourceLocation } from '@nx-manifests/core';
import { parseYaml, toBytes } from '@nx-manifests/helm';
import type { SettingsNode } from './settings-node';

type Json = null | boolean | number | string | Json[] | { [key: string]: Json };

/** One value of a `set` setting. A map gives one for each of its keys, so that it merges. */
export interface SetValue {
  /** In the syntax of `--set`. */
  readonly key: string;
  readonly value: Json | bigint;
  readonly location: SourceLocation;
  readonly warnings: readonly Diagnostic[];
}

/** Aliases can multiply a small file without end. */
const MAX_VALUES = 10_000;

/** Names with `\` before any `.`, `,`, `=` or `[` of their own, and list positions. */
const SET_KEY = /^(?:\\.|[^\\.,=[])+(?:\[\d+\])*(?:\.(?:\\.|[^\\.,=[])+(?:\[\d+\])*)*$/;

export function readSetValues(root: SettingsNode | undefined): SetValue[] {
  let count = 0;

  function flatten(key: string, node: SettingsNode): SetValue[] {
    if (node.isMap && node.entries().size > 0) {
      return [...node.entries()].flatMap(([name, child]) => {
        if (name === '') child.fail("a key in 'set' cannot be empty");
        refuseBarePlaceholder(node);
        return flatten(`${key}.${name.replace(/[\\.,=[]/g, '\\$&')}`, child);
      });
    }
    const warnings: Diagnostic[] = [];
    const json = jsonOf(node, warnings);
    const isInteger = typeof json === 'number' && !/^[^x]*[.e]/i.test(node.text());
    const digits = isInteger && /^-?[1-9]\d*$/.test(node.text()) ? node.text() : undefined;
    const value = isInteger ? BigInt(digits ?? json) : json;
    return [{ key, value, location: node.location, warnings }];
  }

  function jsonOf(node: SettingsNode, warnings: Diagnostic[]): Json {
    if (++count > MAX_VALUES) root!.fail(`'set' holds more than ${MAX_VALUES} values`);
    if (node.isList) return node.items().map((item) => jsonOf(item, warnings));
    if (!node.isMap) return scalarOf(node, warnings);
    refuseBarePlaceholder(node);
    return Object.fromEntries([...node.entries()].map(([name, child]) => [name, jsonOf(child, warnings)]));
  }

  return [...(root?.entries() ?? [])].flatMap(([key, node]) =>
    SET_KEY.test(key)
      ? flatten(key, node)
      : node.fail(`'${key}' is not a key such as image.tag or args[0]`, [
          "write \\ before a '.', ',', '=' or '[' that is part of a name",
        ]),
  );
}

/** YAML reads an unquoted `{env}` as a map with one empty key. */
function refuseBarePlaceholder(map: SettingsNode): void {
  const [first, ...others] = map.entries();
  if (!first || others.length > 0 || !['app', 'env'].includes(first[0])) return;
  if (first[1].location.lineText?.includes(`{${first[0]}}`) && first[1].isEmpty)
    map.fail(`{${first[0]}} needs quotes, or YAML reads it as a map`);
}

/** It has the type that it would have in a values file, where `no` is false. */
function scalarOf(node: SettingsNode, warnings: Diagnostic[]): Json {
  if (node.isEmpty) return null;
  const text = node.text();
  const value = node.isPlain && /^[\w.+-]+$/.test(text) ? unlessFaulty(() => parseYaml(toBytes(text))) : text;
  if (typeof value === 'boolean') return value;
  if (typeof value !== 'number' || !Number.isFinite(value)) return text;
  if (String(value) !== text && !/^-?[1-9]\d*$/.test(text)) {
    const message = `${text} is read as the number ${value}`;
    warnings.push({
      code: 'respelt-number',
      message,
      location: node.location,
      notes: ['quote it to keep it as text'],
    });
  }
  return value;
}
