import { formatDiagnostic } from '@nx-manifests/core';
import { Workspace } from '@nx-manifests/workspace';
import { chart, writeWorkspace } from '@nx-manifests/workspace/testing';
import { workspaceWarnings } from './workspace-warnings';

const DOCUMENT = 'apiVersion: v1\nkind: ConfigMap\nmetadata: {name: a}\n';

function warningsOf(files: Record<string, string>, candidates?: string[]) {
  const root = writeWorkspace({ 'apps/web/Chart.yaml': chart('web'), ...files });
  return workspaceWarnings(new Workspace(root, { candidates })).map((warning) => formatDiagnostic(warning));
}

it.each([[undefined], [['apps/web']]])('names a folder with only layers/ (candidates: %j)', (candidates) => {
  expect(warningsOf({ 'apps/shop/layers/a.yaml': DOCUMENT }, candidates)).toEqual([
    expect.stringMatching(/apps\/shop\/layers\/a.yaml:1\n.*add an nx-manifests.yaml to apps\/shop /),
  ]);
});

it.each<Record<string, string>>([
  { 'apps/shop/layers/a.yaml': DOCUMENT, 'apps/shop/nx-manifests.yaml': '' },
  { 'apps/web/layers/a.yaml': DOCUMENT },
  { 'apps/map/layers/roads.yaml': 'colour: red' },
  { 'infra/layers/base/a.yaml': DOCUMENT, 'infra/layers/base/kustomization.yaml': 'resources: [a.yaml]' },
  { 'loose/layers/a.yaml': DOCUMENT, 'loose/lighthouse.edn': '' },
  { 'apps/shop/layers/a.yaml': DOCUMENT, '.gitignore': 'shop/' },
  { 'apps/shop/layers/a.yaml': DOCUMENT, 'nx-manifests.yaml': 'exclude: [apps/shop]' },
])('is quiet about %j', (files) => {
  expect(warningsOf(files)).toEqual([]);
});
