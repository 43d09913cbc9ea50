/** The credentials that `cue login`, `docker login` and `podman login` have stored. */
import { execFile } from "node:child_process";
import { encodeUtf8 } from "../data/text.js";
import { cueError } from "../diagnostic/error.js";
import type { Host } from "../load/host.js";
import { userFolder } from "../load/module-cache.js";
import { replaceFile } from "./files.js";
import { type HttpOptions, send } from "./http.js";
import { asObject, asText, jsonObject } from "./json.js";

export interface Credential {
  /** Sent to the registry as it is. */
  readonly accessToken?: string | undefined;
  /** Exchanged for an access token where the registry's challenge says. */
  readonly refreshToken?: string | undefined;
  readonly username?: string | undefined;
  readonly password?: string | undefined;
}

/** `registry` is its host as `CUE_REGISTRY` has it, and `origin` its address. */
export async function findCredential(
  host: Host,
  registry: string,
  origin: string,
  options: HttpOptions,
): Promise<Credential> {
  return (await fromCueLogin(host, registry, origin, options)) ?? (await fromDocker(host, registry)) ?? {};
}

function readJson(host: Host, path: string): Record<string, unknown> | undefined {
  const bytes = host.readFile(path);
  if (bytes === undefined) return undefined;
  const object = jsonObject(bytes);
  if (object === undefined) throw cueError("io", `${path} is not a JSON object`);
  return object;
}

async function fromCueLogin(
  host: Host,
  registry: string,
  origin: string,
  options: HttpOptions,
): Promise<Credential | undefined> {
  const { env } = host;
  if (!(env.CUE_CONFIG_DIR || env.XDG_CONFIG_HOME || env.HOME || env.APPDATA)) return undefined;
  const path = host.paths.join(userFolder(host, "CONFIG"), "logins.json");
  const logins = readJson(host, path);
  const login = asObject(asObject(logins?.registries)?.[registry]);
  if (login === undefined) return undefined;
  const refreshToken = asText(login.refresh_token);
  if (refreshToken !== undefined && Date.parse(asText(login.expiry) ?? "") < Date.now() + 10_000) {
    Object.assign(login, await renew(refreshToken, origin, options));
    // The old refresh token may be spent now, so `cue` needs the new one too.
    await replaceFile(path, encodeUtf8(`${JSON.stringify(logins, undefined, "\t")}\n`), 0o600);
  }
  return { accessToken: asText(login.access_token) };
}

async function renew(refreshToken: string, origin: string, options: HttpOptions): Promise<Record<string, unknown>> {
  const url = new URL("/login/oauth/token", origin);
  const form = new URLSearchParams({ grant_type: "refresh_token", refresh_token: refreshToken });
  const answer = jsonObject((await send({ url, form, maxBytes: 2 ** 20 }, options)).body);
  if (asText(answer?.access_token) === undefined) {
    throw cueError("io", `the login for ${url.host} has expired`, undefined, "run 'cue login' again");
  }
  const seconds = Number(answer?.expires_in);
  return {
    access_token: answer?.access_token,
    refresh_token: asText(answer?.refresh_token) ?? refreshToken,
    expiry: seconds > 0 ? new Date(Date.now() + seconds * 1000).toISOString() : undefined,
  };
}

async function fromDocker(host: Host, registry: string): Promise<Credential | undefined> {
  const config = dockerConfig(host);
  const helper = asText(asObject(config?.credHelpers)?.[registry]) ?? asText(config?.credsStore);
  const stored = helper === undefined ? undefined : await askHelper(host, helper, registry);
  if (stored !== undefined) return stored;

  const auths = asObject(config?.auths) ?? {};
  const key = [registry, ...Object.keys(auths)].find(
    (each) => Object.hasOwn(auths, each) && (/^https?:\/\/([^/]*)/.exec(each)?.[1] ?? each) === registry,
  );
  const entry = key === undefined ? undefined : asObject(auths[key]);
  if (entry === undefined) return undefined;
  const [, username, password] =
    /^([^:]*):(.*)$/s.exec(Buffer.from(asText(entry.auth) ?? "", "base64").toString()) ?? [];
  return {
    accessToken: asText(entry.registrytoken),
    refreshToken: asText(entry.identitytoken),
    username: username ?? asText(entry.username),
    password: password ?? asText(entry.password),
  };
}

function dockerConfig(host: Host): Record<string, unknown> | undefined {
  const { env, paths } = host;
  const places = [
    [env.DOCKER_CONFIG, "config.json"],
    [env.HOME ?? env.USERPROFILE, ".docker/config.json"],
    [env.XDG_RUNTIME_DIR, "containers/auth.json"],
  ] as const;
  for (const [folder, name] of places) {
    const config = folder ? readJson(host, paths.resolve(host.cwd, folder, name)) : undefined;
    if (config !== undefined) return config;
  }
  return undefined;
}

/** A helper that is absent, or knows nothing of the registry, leaves the request without a credential. */
function askHelper({ env }: Host, helper: string, registry: string): Promise<Credential | undefined> {
  return new Promise((resolve) => {
    const child = execFile(`docker-credential-${helper}`, ["get"], { env, timeout: 60_000 }, (error, output) => {
      const answer = error === null ? jsonObject(encodeUtf8(output)) : undefined;
      const [username, secret] = [asText(answer?.Username), asText(answer?.Secret)];
      if (secret === undefined) resolve(undefined);
      else resolve(username === "<token>" ? { refreshToken: secret } : { username, password: secret });
    });
    child.stdin?.on("error", () => {}).end(registry);
  });
}
