import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';

// GET and PUT of a folder's files are all that a chart repository and Nx's remote cache need.
const SERVER = `
const { parentPort, workerData: { folder, log } } = require('node:worker_threads');
const fs = require('node:fs');
const path = require('node:path');
const server = require('node:http').createServer((request, response) => {
  fs.appendFileSync(log, request.method + ' ' + request.url + '\\n');
  const file = path.join(folder, path.basename(request.url));
  if (request.method === 'PUT') request.pipe(fs.createWriteStream(file)).on('close', () => response.end());
  else if (fs.existsSync(file)) response.end(fs.readFileSync(file));
  else response.writeHead(404).end();
});
server.listen(0, '127.0.0.1', () => parentPort.postMessage(server.address().port));
`;

export interface Server {
  readonly url: string;
  requests(): string[];
  stop(): Promise<unknown>;
}

/** On loopback, and in a thread of its own, since tests block while their commands run. */
export async function startServer(folder: string): Promise<Server> {
  const log = join(folder, 'requests.log');
  writeFileSync(log, '');
  const worker = new Worker(SERVER, { eval: true, workerData: { folder, log } });
  const [port] = await once(worker, 'message');
  return {
    url: `http://127.0.0.1:${port}`,
    requests: () => readFileSync(log, 'utf8').split('\n').filter(Boolean),
    stop: () => worker.terminate(),
  };
}
