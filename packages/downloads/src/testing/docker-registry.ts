import { hashSync } from 'bcryptjs';
import { spawn } from 'node:child_process';
import type { Sandbox } from './sandbox';

/** A real registry on loopback, for the user `me` with the password `s3cret`. */
export function startRegistry(box: Sandbox): Promise<{ host: string; stop(): void }> {
  const config = box.write('registry.yml', {
    version: '0.1',
    storage: { filesystem: { rootdirectory: `${box.root}/storage` } },
    http: { addr: '127.0.0.1:0' },
    auth: { htpasswd: { realm: 'test', path: box.write('htpasswd', `me:${hashSync('s3cret', 4)}\n`) } },
  });
  const registry = spawn('docker-registry', ['serve', config], { stdio: ['ignore', 'ignore', 'pipe'] });
  return new Promise((resolve, reject) => {
    let log = '';
    registry.on('error', reject).on('exit', () => reject(new Error(log)));
    registry.stderr.on('data', (chunk) => {
      const host = /listening on ([\d.]+:\d+)"/.exec((log += chunk))?.[1];
      if (host) resolve({ host, stop: () => registry.kill() });
    });
  });
}
