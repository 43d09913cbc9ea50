import { cueError } from "../diagnostic/error.js";
import type { Credential } from "./credentials.js";
import { basic, type HttpOptions, type Request, type Response, send } from "./http.js";
import { asText, jsonObject } from "./json.js";

/** Requests to one registry, with its credential and the tokens that its challenges have led to. */
export class Session {
  readonly origin: string;
  private readonly credential: Credential;
  private readonly options: HttpOptions;
  /** By repository, which is what a token is for. */
  private readonly authorizations = new Map<string, string>();

  constructor(origin: string, credential: Credential, options: HttpOptions) {
    this.origin = origin;
    this.credential = credential;
    this.options = options;
  }

  get hasCredential(): boolean {
    return Object.values(this.credential).some((part) => part !== undefined);
  }

  async get(repository: string, request: Request): Promise<Response> {
    const { accessToken } = this.credential;
    const known = this.authorizations.get(repository) ?? (accessToken && `Bearer ${accessToken}`);
    const response = await send({ ...request, authorization: known }, this.options);
    // Blob storage, reached by a redirect, has no say in where a credential goes.
    if (response.status !== 401 || response.url.origin !== this.origin) return response;
    const authorization = await this.answer(response.headers["www-authenticate"] ?? "", repository);
    if (authorization === undefined || authorization === known) return response;
    this.authorizations.set(repository, authorization);
    return send({ ...request, authorization }, this.options);
  }

  private async answer(challenge: string, repository: string): Promise<string | undefined> {
    const { username = "", password, refreshToken } = this.credential;
    const authorization = password === undefined ? undefined : basic(username, password);
    const bearer = /(?:^|,)\s*bearer\s+(.*)/is.exec(challenge)?.[1];
    if (bearer === undefined) return authorization;

    const { realm = "", service, scope = `repository:${repository}:pull` } = parametersOf(bearer);
    const url = this.tokenService(realm);
    const query = new URLSearchParams({ ...(service === undefined ? {} : { service }), scope });
    const maxBytes = 2 ** 20;
    let request: Request = { url, authorization, maxBytes };
    if (refreshToken === undefined) {
      for (const [name, value] of query) url.searchParams.set(name, value);
    } else {
      const grant = { grant_type: "refresh_token", refresh_token: refreshToken, client_id: "cuekit" };
      request = { url, form: new URLSearchParams([...query, ...Object.entries(grant)]), maxBytes };
    }
    const answer = jsonObject((await send(request, this.options)).body);
    const token = asText(answer?.token) ?? asText(answer?.access_token);
    return token && `Bearer ${token}`;
  }

  private tokenService(realm: string): URL {
    const isSafe = realm.startsWith("https://") || (realm.startsWith("http://") && this.origin.startsWith("http://"));
    if (isSafe && URL.canParse(realm)) return new URL(realm);
    throw cueError("io", `${new URL(this.origin).host} names no secure address to get a token from`);
  }
}

/** The first value of each name, since a later one belongs to another challenge. */
function parametersOf(text: string): Partial<Record<string, string>> {
  const pairs = [...text.matchAll(/(\w+)=(?:"((?:[^"\\]|\\.)*)"|([^\s,]*))/g)].reverse();
  return Object.fromEntries(
    pairs.map(([, name = "", quoted, bare]) => [name.toLowerCase(), quoted?.replace(/\\(.)/g, "$1") ?? bare]),
  );
}
