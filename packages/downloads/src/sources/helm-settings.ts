import { readIfPresent } from '@nx-manifests/core';
import { Field } from '@nx-manifests/helm';
import { homedir } from 'node:os';
import { join } from 'node:path';
import type { Environment } from '../options';

/** An entry that `helm repo add` stored. */
export interface StoredRepository {
  readonly name: string;
  readonly url: string;
  readonly username: string;
  readonly password: string;
  readonly caFile: string;
  readonly certFile: string;
  readonly keyFile: string;
  readonly skipsTlsVerification: boolean;
  /** Whether the credentials also go to other hosts that the index names. */
  readonly passesCredentials: boolean;
}

export function readStoredRepositories(env: Environment): StoredRepository[] {
  const file = env.HELM_REPOSITORY_CONFIG || join(helmConfigHome(env), 'repositories.yaml');
  const content = readIfPresent(file);
  const entries = content ? Field.parse(content, file).get('repositories').items() : [];
  return entries.map((entry) => ({
    name: entry.get('name').text(),
    url: entry.get('url').text(),
    username: entry.get('username').text(),
    password: entry.get('password').text(),
    caFile: entry.get('caFile').text(),
    certFile: entry.get('certFile').text(),
    keyFile: entry.get('keyFile').text(),
    skipsTlsVerification: entry.get('insecure_skip_tls_verify').flag(),
    passesCredentials: entry.get('pass_credentials_all').flag(),
  }));
}

/**
 * The files in which `helm registry login` and `docker login` store credentials, in the order in which Helm
 * reads them.
 */
export function registryConfigFiles(env: Environment): string[] {
  return [
    env.HELM_REGISTRY_CONFIG || join(helmConfigHome(env), 'registry', 'config.json'),
    join(env.DOCKER_CONFIG || join(homeOf(env), '.docker'), 'config.json'),
  ];
}

function helmConfigHome(env: Environment): string {
  return env.HELM_CONFIG_HOME || join(env.XDG_CONFIG_HOME || systemConfigHome(env), 'helm');
}

function systemConfigHome(env: Environment): string {
  if (process.platform === 'win32') return env.APPDATA ?? homeOf(env);
  return join(homeOf(env), process.platform === 'darwin' ? 'Library/Preferences' : '.config');
}

function homeOf(env: Environment): string {
  return env.HOME || homedir();
}
