import { describeType, scalarText, suggest, type Data } from '@nx-manifests/core';
import { unknownVariable } from '../../expression/access';
import { requireData } from '../../expression/helper';
import { expressionNode } from '../../expression/text';
import { camelCase } from '../../model/document';
import { ExpressionFault, typeFault, type Scope, type Variable } from '../../model/expression';
import type { ExpressionNode } from '../../model/node';
import type { Position } from '../../model/position';

/** `ref/a.b`: the entry `b` of the variable `a`. */
export function referenceNode(dottedPath: string, at: Position): ExpressionNode {
  const [name = '', ...keys] = dottedPath.split('.');
  return expressionNode(at, (scope) => {
    const isImage = scope.expandsImageTags && name === 'tags' && keys.length > 0;
    return requireData(isImage ? imageName(keys, scope) : lookUp(name, keys, scope), scope);
  });
}

/** Each name is tried as written, then in camelCase, since keyword keys are converted to camelCase. */
function lookUp(name: string, keys: string[], scope: Scope): Data | undefined {
  const root = scope.variable(name) ?? scope.variable(camelCase(name));
  if (!root) throw unknownVariable(camelCase(name), scope);
  const select = (variable: Variable, key: string, depth: number): Variable => {
    const entry = variable.entry?.(key) ?? variable.entry?.(camelCase(key));
    if (entry) return entry;
    const map = variable.value();
    const value = map instanceof Map ? map.get(map.has(key) ? key : camelCase(key)) : undefined;
    if (value !== undefined) return { value: () => value };
    const subject = [name, ...keys.slice(0, depth)].join('.');
    const notes = map instanceof Map ? suggest(camelCase(key), map.keys()) : [`it is ${describeType(map)}`];
    throw new ExpressionFault('missing-key', `${subject} has no key '${key}'`, notes);
  };
  return keys.reduce(select, root).value();
}

function imageName(keys: string[], scope: Scope): string {
  const [registry, tag] = [lookUp('registry', [], scope), lookUp('tags', keys, scope)].map(scalarText);
  if (registry === undefined || tag === undefined)
    throw typeFault("an image's registry and tag must be text");
  return `${registry}/${keys.at(-1)}:${tag}`;
}
