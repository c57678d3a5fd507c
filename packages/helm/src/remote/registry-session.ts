import { remembered } from '../memo';
import { isLoopback } from './connections';
import { displayUrl, fault } from './fault';
import { basicAuthorization, requireSuccess, webUrl, type Answer, type HttpClient } from './http-client';
import { parseJson, textMember } from './json';
import type { Environment } from './options';
import { DOCKER_HUB, findRegistryCredentials, type RegistryCredentials } from './registry-credentials';

/** Requests to one registry host, which logs in when it is asked to. */
export class RegistrySession {
  private readonly host: string;
  private readonly loginAdvice: string;
  /** By repository, because that is a token's scope. */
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
  async get(repository: string, path: string, accept?: string): Promise<Answer | undefined> {
    const origin = await (this.origin ??= this.findOrigin());
    const url = webUrl(path, new URL(`${origin}/v2/${repository}/`));
    const previous = this.authorizations.get(repository);
    let answer = await this.http.request(url, { origin, authorization: previous }, { accept });
    // A host that the registry redirects to has no say in where credentials go.
    if (answer.status === 401 && answer.url.origin === origin) {
      const authorization = await remembered(this.logins, `${repository} ${previous}`, () =>
        this.logIn(answer, repository),
      );
      this.authorizations.set(repository, authorization);
      if (authorization) answer = await this.http.request(url, { origin, authorization }, { accept });
    }
    return answer.status === 404 ? undefined : requireSuccess(answer, this.loginAdvice);
  }

  /** Plain HTTP is used on loopback alone, unless the server there turns it down. */
  private async findOrigin(): Promise<string> {
    const [plain, secure] = [new URL(`http://${this.host}/v2/`), new URL(`https://${this.host}`)];
    if (!isLoopback(plain)) return secure.origin;
    const { status } = await this.http.request(plain, { origin: plain.origin });
    return status === 400 ? secure.origin : plain.origin;
  }

  private async logIn({ url, headers }: Answer, repository: string): Promise<string | undefined> {
    const credentials = await (this.credentials ??= findRegistryCredentials(this.host, this.env));
    const challenge = String(headers['www-authenticate']);
    if (!/^bearer\b/i.test(challenge)) return basicAuthorization(credentials.username, credentials.password);
    if (credentials.accessToken) return `Bearer ${credentials.accessToken}`;
    const realm = webUrl(parameterOf(challenge, 'realm'), url);
    if (realm.protocol !== 'https:' && !(isLoopback(url) && isLoopback(realm))) {
      throw fault(
        'access-denied',
        `${this.host} asks for a login at ${displayUrl(realm)}, which is not encrypted`,
      );
    }
    const request = { service: parameterOf(challenge, 'service'), scope: `repository:${repository}:pull` };
    const { body } = requireSuccess(await this.requestToken(realm, request, credentials), this.loginAdvice);
    const grant = parseJson(body, `the answer of ${displayUrl(realm)}`);
    return `Bearer ${textMember(grant, 'access_token') || textMember(grant, 'token')}`;
  }

  private requestToken(
    realm: URL,
    request: Record<string, string>,
    credentials: RegistryCredentials,
  ): Promise<Answer> {
    const { username, password, refreshToken } = credentials;
    const { origin } = realm;
    if (refreshToken) {
      const grant = { grant_type: 'refresh_token', refresh_token: refreshToken, client_id: 'nx-manifests' };
      return this.http.request(realm, { origin }, { form: new URLSearchParams({ ...request, ...grant }) });
    }
    const url = new URL(realm);
    for (const [name, value] of Object.entries(request)) if (value) url.searchParams.set(name, value);
    return this.http.request(url, { origin, authorization: basicAuthorization(username, password) });
  }
}

function parameterOf(challenge: string, name: string): string {
  const [, quoted, bare] = new RegExp(`[ ,]${name}=(?:"([^"]*)"|([^ ,]*))`, 'i').exec(challenge) ?? [];
  return quoted ?? bare ?? '';
}
