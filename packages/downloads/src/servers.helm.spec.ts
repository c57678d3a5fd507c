import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { promisify } from 'node:util';
import { findHelm } from '../../../tools/conformance/helm-runner';
import { Sandbox } from './testing/sandbox';
import { SERVERS } from './testing/servers';

const helm = findHelm();
let box: Sandbox;
beforeEach(() => (box = new Sandbox()));
afterEach(() => box.dispose());

it.each(Object.entries(SERVERS))('Helm downloads despite %s', async (_, start) => {
  box.chart('app', [{ name: 'db', version: '^1', repository: await start(box) }]);
  const flags = box.env.SSL_CERT_FILE ? [] : ['--plain-http'];
  await promisify(execFile)(helm, ['dependency', 'update', 'app', ...flags], { cwd: box.root, env: box.env });
  const archives = box.subcharts().map((name) => readFileSync(`${box.root}/app/charts/${name}`));
  expect(archives).toEqual([box.archive('db', '1.2.0')]);
});
