import { readIfPresent } from '@nx-manifests/core';
import { fault } from '../../fault';
import { registryConfigFiles } from '../helm-settings';
import { entriesOf, member, parseJson, textMember } from '../json';
import type { Environment } from '../../options';

export interface RegistryCredentials {
  readonly username?: string;
  readonly password?: string;
  /** Exchanged for an access token. */
  readonly refreshToken?: string;
  readonly accessToken?: string;
}

export const DOCKER_HUB = 'registry-1.docker.io';
const DOCKER_HUB_LOGIN = 'https://index.docker.io/v1/';
const HELPER_TIMEOUT_MS = 60_000;

export async function findRegistryCredentials(host: string, env: Environment): Promise<RegistryCredentials> {
  const server = host === DOCKER_HUB ? DOCKER_HUB_LOGIN : host;
  for (const file of registryConfigFiles(env)) {
    const config = parseJson(readIfPresent(file)?.toString().trim() || '{}', file);
    const helper = textMember(member(config, 'credHelpers'), server) || textMember(config, 'credsStore');
    const found = helper ? await askHelper(helper, server, env) : readLogin(config, server);
    if (Object.values(found).some(Boolean)) return found;
  }
  return {};
}

/** Older logins are stored under a whole URL, and not only under the host. */
function readLogin(config: unknown, server: string): RegistryCredentials {
  const logins = member(config, 'auths');
  const hostOf = (address: string): string => address.replace(/^https?:\/\/|\/.*$/g, '');
  const login =
    member(logins, server) ?? entriesOf(logins).find(([key]) => hostOf(key) === hostOf(server))?.[1];
  const [username, ...password] = Buffer.from(textMember(login, 'auth'), 'base64').toString().split(':');
  return {
    username: username || textMember(login, 'username'),
    password: password.join(':') || textMember(login, 'password'),
    refreshToken: textMember(login, 'identitytoken'),
    accessToken: textMember(login, 'registrytoken'),
  };
}

async function askHelper(helper: string, server: string, env: Environment): Promise<RegistryCredentials> {
  const program = `docker-credential-${helper}`;
  const { failure, output } = await run(program, server, env);
  if (failure && /credentials not found/i.test(output)) return {};
  if (failure) {
    const advice = `try it by hand: echo ${server} | ${program} get`;
    throw fault('credential-helper', `the credential helper ${program} ${failure}`, advice);
  }
  const answer = parseJson(output, `the answer of ${program}`);
  const [username, secret] = [textMember(answer, 'Username'), textMember(answer, 'Secret')];
  return username === '<token>' ? { refreshToken: secret } : { username, password: secret };
}

function run(
  program: string,
  input: string,
  env: Environment,
): Promise<{ failure?: string; output: string }> {
  const { execFile } = require('node:child_process') as typeof import('node:child_process');
  return new Promise((resolve) => {
    const child = execFile(program, ['get'], { env, timeout: HELPER_TIMEOUT_MS }, (error, output) => {
      const failure = error?.code === 'ENOENT' ? 'is not installed' : 'failed';
      resolve({ failure: error ? failure : undefined, output });
    });
    // A credential helper that exits without reading its input breaks the pipe. That error is ignored,
    // because the exit status says more.
    child.stdin?.on('error', () => undefined).end(input);
  });
}
