/** Modules over the OCI distribution protocol. */
import { createHash } from "node:crypto";
import { STATUS_CODES } from "node:http";
import { type CueError, cueError } from "../diagnostic/error.js";
import type { ModuleVersion } from "../load/downloads.js";
import type { Host } from "../load/host.js";
import { isVersion } from "../load/version.js";
import { maxArchiveSize, maxModuleFileSize } from "./archive.js";
import { RegistryConfig, type Repository } from "./config.js";
import { findCredential } from "./credentials.js";
import type { HttpOptions, Response } from "./http.js";
import { asObject, jsonObject } from "./json.js";
import { Session } from "./session.js";

export interface ClientOptions {
  /** A token for the main registry, in place of any that is stored. */
  readonly registryToken?: string | undefined;
  readonly timeout?: number | undefined;
  readonly retryDelay?: number | undefined;
}

const manifestType = "application/vnd.oci.image.manifest.v1+json";
const moduleType = "application/vnd.cue.module.v1+json";
const maxListingSize = 4 * 2 ** 20;
const maxPages = 1000;

const layers = {
  archive: { index: 0, type: "application/zip", maxBytes: maxArchiveSize },
  "module file": { index: 1, type: "application/vnd.cue.modulefile.v1", maxBytes: maxModuleFileSize },
} as const;

export class RegistryClient {
  private readonly host: Host;
  private readonly token: string | undefined;
  private readonly http: HttpOptions;
  private readonly sessions = new Map<string, Promise<Session>>();
  private readonly manifests = new Map<string, Promise<unknown[]>>();
  private config: RegistryConfig | undefined;

  constructor(host: Host, { registryToken, timeout = 30_000, retryDelay = 250 }: ClientOptions = {}) {
    this.host = host;
    this.token = registryToken?.trim() || undefined;
    this.http = { env: host.env, timeout, retryDelay };
  }

  /** Every version of a module, or none if its registry does not know it. */
  async versions(path: string): Promise<string[]> {
    const repository = this.registries().repositoryOf(path);
    if (repository === undefined) return [];
    const { tagPrefix } = repository;
    const tags: unknown[] = [];
    let query: string | undefined = "?n=1000";
    for (let page = 0; query !== undefined && page < maxPages; page++) {
      const response = await this.get(repository, `tags/list${query}`, maxListingSize);
      // Some registries will not say whether a repository exists.
      if (response.status === 404 || response.status === 403) break;
      await this.expectSuccess(repository, response);
      const found = jsonObject(response.body)?.tags;
      const batch: unknown[] = Array.isArray(found) ? found : [];
      tags.push(...batch);
      query = /<[^>?]*(\?[^>]*)>\s*;\s*rel="?next/.exec(String(response.headers.link))?.[1];
      if (batch.length === 1000) query ??= `?n=1000&last=${encodeURIComponent(String(batch.at(-1)))}`;
    }
    const own = tags.map(String).filter((tag) => tag.startsWith(tagPrefix));
    return own.map((tag) => tag.slice(tagPrefix.length)).filter(isVersion);
  }

  /** A part of a module, checked against its digest. */
  async layer({ path, version }: ModuleVersion, part: keyof typeof layers): Promise<Uint8Array> {
    const repository = this.registries().repositoryOf(path);
    if (repository === undefined) throw cueError("load", "module not found: CUE_REGISTRY gives it no registry");
    const key = `${path}@${version}`;
    const manifest = this.manifests.get(key) ?? this.manifest(repository, version);
    this.manifests.set(key, manifest);

    const { index, type, maxBytes } = layers[part];
    const { mediaType, digest, size } = asObject((await manifest)[index]) ?? {};
    if (mediaType !== type || !isDigest(digest) || typeof size !== "number") throw notAModule(repository);
    if (size > maxBytes) throw cueError("limit", `its ${part} is larger than ${maxBytes} bytes`);
    const response = await this.get(repository, `blobs/${digest}`, size);
    await this.expectSuccess(repository, response);
    verify(response.body, digest, part);
    return response.body;
  }

  private async manifest(repository: Repository, version: string): Promise<unknown[]> {
    const response = await this.get(
      repository,
      `manifests/${repository.tagPrefix}${version}`,
      maxListingSize,
      manifestType,
    );
    if (response.status === 404) throw cueError("load", `module not found in ${repository.host}`);
    await this.expectSuccess(repository, response);
    const digest = response.headers["docker-content-digest"];
    if (isDigest(digest)) verify(response.body, digest, "manifest");
    const manifest = jsonObject(response.body);
    if (asObject(manifest?.config)?.mediaType !== moduleType || !Array.isArray(manifest?.layers))
      throw notAModule(repository);
    return manifest.layers;
  }

  private async get(repository: Repository, path: string, maxBytes: number, accept?: string): Promise<Response> {
    const session = await this.session(repository);
    const url = new URL(`/v2/${repository.name}/${path}`, session.origin);
    return session.get(repository.name, { url, maxBytes, accept });
  }

  private async expectSuccess(repository: Repository, { status, url }: Response): Promise<void> {
    if (status === 200) return;
    const { hasCredential } = await this.session(repository);
    const advice = hasCredential
      ? "the registry did not accept the credential"
      : "log in with 'cue login' or 'docker login'";
    const hint = status === 401 || status === 403 ? advice : undefined;
    throw cueError("io", `${url.host} answered ${status} ${STATUS_CODES[status] ?? ""}`.trim(), undefined, hint);
  }

  private session({ host, isInsecure }: Repository): Promise<Session> {
    const { origin } = new URL(`${isInsecure ? "http" : "https"}://${host}`);
    const open = async (): Promise<Session> => {
      const { token } = this;
      const credential =
        token !== undefined && host === this.registries().mainHost()
          ? { accessToken: token, username: "cuekit", password: token }
          : await findCredential(this.host, host, origin, this.http);
      return new Session(origin, credential, this.http);
    };
    const session = this.sessions.get(origin) ?? open();
    this.sessions.set(origin, session);
    return session;
  }

  /** Read late, so that a module whose archive is in the cache needs no valid `CUE_REGISTRY`. */
  private registries(): RegistryConfig {
    this.config ??= new RegistryConfig(this.host);
    return this.config;
  }
}

function isDigest(value: unknown): value is string {
  return typeof value === "string" && /^sha(256|384|512):[\da-f]+$/.test(value);
}

function verify(bytes: Uint8Array, digest: string, what: string): void {
  const algorithm = digest.slice(0, digest.indexOf(":"));
  const actual = `${algorithm}:${createHash(algorithm).update(bytes).digest("hex")}`;
  if (actual !== digest) throw cueError("io", `digest mismatch: its ${what} should be ${digest}, but is ${actual}`);
}

function notAModule({ host, name }: Repository): CueError {
  return cueError("io", `${host}/${name} does not hold a CUE module`);
}
