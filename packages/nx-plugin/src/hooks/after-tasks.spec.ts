import { selectPlans } from '@nx-manifests/releases';
import { renderRelease } from '@nx-manifests/render';
import { Workspace } from '@nx-manifests/workspace';
import { readdirSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { plainApp, workspaceWith, write } from '../generators/testing';
import { createNodes } from '../plugin/create-nodes';
import { postTasksExecution } from './after-tasks';

it("removes a former app's output, and keeps that of an app whose namesake is hidden from Nx", async () => {
  const workspaceRoot = workspaceWith({ ...plainApp('web'), ...plainApp('old') });
  const workspace = new Workspace(workspaceRoot);
  for (const plan of selectPlans(workspace)) renderRelease(workspace, plan, { mode: 'write' });
  const outputs = () => readdirSync(join(workspaceRoot, 'dist/manifests/default')).sort();
  expect(outputs()).toEqual(['old', 'web']);

  renameSync(join(workspaceRoot, 'apps/old'), join(workspaceRoot, 'example'));
  write(workspaceRoot, { 'example/Chart.yaml': plainApp('web')['apps/web/Chart.yaml'] });
  // As with `"exclude": ["example/**"]` beside the plugin in nx.json.
  await createNodes[1](['apps/web/Chart.yaml'], {}, { workspaceRoot, nxJsonConfiguration: {} });
  const taskResults = { render: { task: { target: { target: 'manifests-default' } } } };
  await postTasksExecution({}, { workspaceRoot, taskResults });

  expect(outputs()).toEqual(['web']);
});
