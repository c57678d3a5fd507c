import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { create } from 'tar';
import { chartYaml, configMap } from './charts';
import { TestWorkspace } from './nx-workspace';
import { startServer, type Server } from './server';

/** Serves one library chart, `remote`, whose helper `remote.word` gives "fetched". */
export async function startChartRepository(): Promise<Server> {
  const site = new TestWorkspace({
    'remote/Chart.yaml': chartYaml('remote', [], 'type: library\n'),
    'remote/templates/_word.tpl': '{{ define "remote.word" }}fetched{{ end }}',
  });
  const entry = pack(site, 'remote', '1.0.0');
  site.write({ 'index.yaml': JSON.stringify({ apiVersion: 'v1', entries: { remote: [entry] } }) });
  return startServer(site.root);
}

/** Serves a chart in several versions. Each shows its version. */
export async function startChartVersions(name: string, versions: string[]): Promise<Server> {
  const site = new TestWorkspace();
  const entries = versions.map((version) => {
    site.write({
      [`${name}/Chart.yaml`]: `apiVersion: v2\nname: ${name}\nversion: ${version}\n`,
      [`${name}/templates/config.yaml`]: configMap(name, '.Chart.Version'),
    });
    return pack(site, name, version);
  });
  site.write({ 'index.yaml': JSON.stringify({ apiVersion: 'v1', entries: { [name]: entries } }) });
  return startServer(site.root);
}

/** Gives the archive's entry for an index. */
function pack(site: TestWorkspace, name: string, version: string): object {
  const archive = `${name}-${version}.tgz`;
  const file = join(site.root, archive);
  create({ cwd: site.root, file, gzip: true, sync: true }, [name]);
  const digest = createHash('sha256').update(readFileSync(file)).digest('hex');
  return { name, version, digest, urls: [archive] };
}
