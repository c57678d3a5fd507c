import type { TextMask } from '@nx-manifests/workspace';
import { Masked, shownData, toJson, yamlLines, type Tree } from '../compare/tree';
import { diffLines, type Lines } from './line-diff';
import { LONG_LINE } from './long-lines';
import type { FieldChange } from './report';

/** Describes one field that differs. `undefined` is a field that is absent. */
export function fieldChange(
  path: string,
  before: Tree | undefined,
  after: Tree | undefined,
  maskKey: TextMask,
): FieldChange {
  const [old, current] = [before, after].map((tree) =>
    tree === undefined ? tree : shownData(tree, maskKey),
  );
  return {
    path,
    action: before === undefined ? 'added' : after === undefined ? 'removed' : 'changed',
    before: old === undefined ? old : toJson(old),
    after: current === undefined ? current : toJson(current),
    lines: textDiff(before, after) ?? [
      ...(old === undefined ? [] : yamlLines(old).map((line) => `-${line}`)),
      ...(current === undefined ? [] : yamlLines(current).map((line) => `+${line}`)),
    ],
  };
}

function textDiff(before: Tree | undefined, after: Tree | undefined): string[] | undefined {
  const [old, current] = [linesIn(before), linesIn(after)];
  const isShortLine = ({ shown }: Lines): boolean => shown.length === 1 && shown[0]!.length <= LONG_LINE;
  if (!old || !current || (isShortLine(old) && isShortLine(current))) return undefined;
  if (old.real.at(-1) !== '' || current.real.at(-1) !== '') return diffLines(old, current);
  const withoutEnd = ({ real, shown }: Lines): Lines => ({ real: real.slice(0, -1), shown });
  return diffLines(withoutEnd(old), withoutEnd(current));
}

function linesIn(tree: Tree | undefined): Lines | undefined {
  const [real, shown] = tree instanceof Masked ? [tree.value, tree.shown] : [tree, tree];
  if (typeof real !== 'string' || typeof shown !== 'string') return undefined;
  const lines = { real: real.split('\n'), shown: shown.split('\n') };
  return lines.real.length === lines.shown.length ? lines : undefined;
}
