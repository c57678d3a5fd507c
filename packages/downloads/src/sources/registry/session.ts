import { remembered } from '@nx-manifests/core';
import { parseChallenges, type Challenge } from './challenges';
import { displayUrl, fault } from '../../fault';
import {
  basicAuthorization,
  requireSuccess,
  webUrl,
  type Answer,
  type HttpClient,
  type RequestOptions,
} from '../../http/client';
import { parseJson, textMember } from '../json';
import type { Environment } from '../../options';
import { isLoopback } from '../../http/proxies';
import { DOCKER_HUB, findRegistryCredentials, type RegistryCredentials } from './credentials';

interface TokenRequest {
  readonly service: string;
  readonly scopes: readonly string[];
}

/** Sends requests to one registry host, and logs in when the registry asks for it. */
export class RegistrySession {
  private readonly host: string;
  private readonly loginAdvice: string;
  /** Keyed by repository, because a token is valid for one repository. */
  private readonly authorizations = new Map<string, string | undefined>();
  private readonly logins = new Map<string, Promise<string | undefined>>();
  private origin?: Promise<string>;
  private credentials?: Promise<RegistryCredentials>;

  constructor(
    host: string,
    private readonly http: HttpClient,
    private readonly env: Environment,
  ) {
    this.host = host === 'docker.io' ? DOCKER_HUB : host;
    this.loginAdvice = `check the chart's name, and log in with \`helm registry login ${host}\``;
  }

  /** `path` is relative to the repository's part of the API. Undefined if there is no such thing. */
  async get(repository: string, path: string, options?: RequestOptions): Promise<Answer | undefined> {
    const origin = await (this.origin ??= this.findOrigin());
    const url = webUrl(path, new URL(`${origin}/v2/${repository}/`));
    const previous = this.authorizations.get(repository);
    let answer = await this.http.request(url, { origin, authorization: previous }, options);
    // Only the registry itself may ask for a login. A host that it redirects to must not decide where
    // credentials are sent.
    if (answer.status === 401 && answer.url.origin === origin) {
      const key = `${repository} ${previous} ${answer.headers['www-authenticate']}`;
      const authorization = await remembered(this.logins, key, () => this.logIn(answer, repository));
      this.authorizations.set(repository, authorization);
      if (authorization) answer = await this.http.request(url, { origin, authorization }, options);
    }
    return answer.status === 404 ? undefined : requireSuccess(answer, this.loginAdvice);
  }

  /** Registries are reached over HTTPS. The exception is a server on loopback that does not speak HTTPS. */
  private async findOrigin(): Promise<string> {
    const [plain, secure] = [new URL(`http://${this.host}/v2/`), new URL(`https://${this.host}/v2/`)];
    if (!isLoopback(plain)) return secure.origin;
    const status = await this.http.probe(plain);
    const isSecure = status === undefined ? (await this.http.probe(secure)) !== undefined : status === 400;
    return isSecure ? secure.origin : plain.origin;
  }

  /** Logs in with the first method in `WWW-Authenticate` that it can use. */
  private async logIn({ url, headers }: Answer, repository: string): Promise<string | undefined> {
    const credentials = await (this.credentials ??= findRegistryCredentials(this.host, this.env));
    const basic = basicAuthorization(credentials.username, credentials.password);
    const challenge = parseChallenges(headers['www-authenticate']).find(
      ({ scheme }) => scheme === 'bearer' || (scheme === 'basic' && basic),
    );
    if (challenge?.scheme !== 'bearer') return basic;
    if (credentials.accessToken) return `Bearer ${credentials.accessToken}`;
    const realm = webUrl(challenge.parameters.get('realm') ?? '', url);
    if (realm.protocol !== 'https:' && !(isLoopback(url) && isLoopback(realm))) {
      throw fault(
        'access-denied',
        `${this.host} asks for a login at ${displayUrl(realm)}, which is not encrypted`,
      );
    }
    const request = tokenRequest(challenge, repository);
    const { body } = requireSuccess(await this.requestToken(realm, request, credentials), this.loginAdvice);
    const grant = parseJson(body, `the answer of ${displayUrl(realm)}`);
    return `Bearer ${textMember(grant, 'access_token') || textMember(grant, 'token')}`;
  }

  private requestToken(
    realm: URL,
    { service, scopes }: TokenRequest,
    credentials: RegistryCredentials,
  ): Promise<Answer> {
    const { username, password, refreshToken } = credentials;
    const { origin } = realm;
    if (refreshToken) {
      const grant = { grant_type: 'refresh_token', refresh_token: refreshToken, client_id: 'nx-manifests' };
      const form = new URLSearchParams({ service, scope: scopes.join(' '), ...grant });
      return this.http.request(realm, { origin }, { form, isText: true });
    }
    const url = new URL(realm);
    if (service) url.searchParams.set('service', service);
    for (const scope of scopes) url.searchParams.append('scope', scope);
    const access = { origin, authorization: basicAuthorization(username, password) };
    return this.http.request(url, access, { isText: true });
  }
}

/** Like Helm, asks for the scopes that the registry names and for the right to pull. */
function tokenRequest({ parameters }: Challenge, repository: string): TokenRequest {
  const named = parameters.get('scope')?.match(/\S+/g) ?? [];
  const scopes = [...new Set([...named, `repository:${repository}:pull`])];
  return { service: parameters.get('service') ?? '', scopes };
}
