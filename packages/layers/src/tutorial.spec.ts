import type { DataMap } from '@nx-manifests/core';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { planLayers } from './plan/plan';
import { stringifyResource } from './print/yaml';
import { LayerLoader } from './read/loader';
import { memoryFiles, renderPlan, type Tree } from './testing';

const page = readFileSync(join(__dirname, '../../../docs/layers-tutorial.md'), 'utf8');

/** Each example starts with its path. An output is checked against the files that the page has shown so far. */
const tree: Tree = {};
const outputs: [path: string, text: string, tree: Tree][] = [];
for (const [, path, text] of page.matchAll(/^```yaml\r?\n# (\S+)\r?\n([^]*?)^```/gm)) {
  if (path.startsWith('dist/')) outputs.push([path, text.replaceAll('\r', ''), { ...tree }]);
  else tree[path] = text;
}

test.each(outputs)("the tutorial's output %#, %s", (path, text, files) => {
  const [, , environment, , fileName] = path.split('/');
  const roots = [
    { directory: 'libs/platform/layers', owner: 'library' as const },
    { directory: 'apps/shop/layers', owner: 'app' as const },
  ];
  const environments = [environment];
  const plan = planLayers(new LayerLoader(memoryFiles(files)), { roots, environments });
  const { resources, warnings } = renderPlan(plan, files, {
    environments,
    values: files['apps/shop/values.yaml'],
  });
  const nameOf = (data: DataMap) =>
    `${data.get('kind')}-${(data.get('metadata') as DataMap).get('name')}.yaml`;
  const written = resources.filter(({ data }) => nameOf(data).toLowerCase() === fileName);
  expect([written.map(({ data }) => stringifyResource(data)), warnings]).toEqual([[text], []]);
});
