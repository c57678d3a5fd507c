// Prints a folder with the real programs that the readers of releases are compared with: node tools/get-programs.mjs
// They are conda-forge's builds, so this needs micromamba.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const packages = [
  'age=1.3.1',
  'argocd-cli=3.4.3',
  'flux=2.8.8',
  'go-sops=3.13.1',
  'helmfile=1.5.2',
  'kustomize=5.8.1',
  // Argo CD's servers need a Kubernetes API and Redis, and Redis needs OpenSSL.
  'etcd=3.4.16',
  'kubernetes-server=1.34.3',
  'redis-server=8.8.0',
  'openssl=3.6.5',
];

const versions = createHash('sha256').update(packages.join()).digest('hex').slice(0, 12);
const home = join(import.meta.dirname, '../node_modules/.cache/programs', versions);
const installed = join(home, 'installed');
if (!existsSync(installed)) {
  // Without --no-deps, Helmfile would bring a Helm of another version than the one we match.
  const create = ['create', '--quiet', '--yes', '--no-deps', '--channel', 'conda-forge', '--prefix', home];
  execFileSync('micromamba', [...create, ...packages], { stdio: ['ignore', 'ignore', 'inherit'] });
  writeFileSync(installed, '');
}
console.log(join(home, 'bin'));
