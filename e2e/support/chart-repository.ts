import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { create } from 'tar';
import { chartYaml } from './charts';
import { TestWorkspace } from './nx-workspace';
import { startServer, type Server } from './server';

/** Serves one library chart, `remote`, whose helper `remote.word` gives "fetched". */
export async function startChartRepository(): Promise<Server> {
  const site = new TestWorkspace({
    'remote/Chart.yaml': chartYaml('remote', [], 'type: library\n'),
    'remote/templates/_word.tpl': '{{ define "remote.word" }}fetched{{ end }}',
  });
  const file = join(site.root, 'remote-1.0.0.tgz');
  create({ cwd: site.root, file, gzip: true, sync: true }, ['remote']);
  const digest = createHash('sha256').update(readFileSync(file)).digest('hex');
  const entry = { name: 'remote', version: '1.0.0', digest, urls: ['remote-1.0.0.tgz'] };
  site.write({ 'index.yaml': JSON.stringify({ apiVersion: 'v1', entries: { remote: [entry] } }) });
  return startServer(site.root);
}
