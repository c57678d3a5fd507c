import { hasChanges, renderRelease } from '@nx-manifests/render';
import { Workspace } from '@nx-manifests/workspace';
import { chart, configMap, readTree, writeFiles, writeWorkspace } from '@nx-manifests/workspace/testing';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { planOf, renderAll } from '../src/testing';

const FOLDER = 'dist/manifests/default/web';
const namesIn = (root: string) => Object.keys(readTree(join(root, 'dist')));
const crlf = (text: string) => text.replaceAll('\n', '\r\n');

it('keeps the folder of an app that renders nothing, until it renders something or goes', () => {
  const root = writeWorkspace({ 'web/Chart.yaml': chart('web'), 'web/templates/a.yaml': '' });
  const after = (edits: Parameters<typeof writeFiles>[1]) => (
    writeFiles(root, edits),
    renderAll(root),
    namesIn(root)
  );
  expect(after({})).toEqual(['manifests/default/web/.gitkeep']);
  expect(after({ 'web/templates/a.yaml': configMap('a') })).toEqual([
    'manifests/default/web/configmap-a.yaml',
  ]);
  expect(after({ 'web/templates/a.yaml': '' })).toEqual(['manifests/default/web/.gitkeep']);
  expect(after({ web: null })).toEqual([]);
});

describe('in a checkout with CRLF', () => {
  const files = { 'web/Chart.yaml': chart('web'), 'web/templates/a.yaml': configMap('a', 'b: |\n  c\n  d') };
  const output = `${FOLDER}/configmap-a.yaml`;
  const isOutdated = (root: string) => {
    const workspace = new Workspace(root);
    return hasChanges(renderRelease(workspace, planOf(workspace), { mode: 'check' }).changes!);
  };
  const rendered = (root: string) => (renderAll(root), readFileSync(join(root, output), 'utf8'));

  it('gives the same bytes', () => {
    const converted = { ...files, 'web/templates/a.yaml': crlf(files['web/templates/a.yaml']) };
    expect(rendered(writeWorkspace(converted))).toBe(rendered(writeWorkspace(files)));
  });

  it('finds converted output up to date, and still sees a real change', () => {
    const root = writeWorkspace(files);
    const converted = crlf(rendered(root));
    writeFiles(root, { [output]: converted });
    expect([isOutdated(root), rendered(root)]).toEqual([false, converted]);
    writeFiles(root, { [output]: converted.replace('  d', '  e') });
    expect(isOutdated(root)).toBe(true);
  });
});
