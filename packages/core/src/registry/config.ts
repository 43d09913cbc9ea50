/** `CUE_REGISTRY`: which registry holds a module, and under which repository and tags. */
import { createHash } from "node:crypto";
import { encodeUtf8 } from "../data/text.js";
import { cueError } from "../diagnostic/error.js";
import type { Host } from "../load/host.js";
import { faultOfModulePath, prefixesOf } from "../load/import-path.js";
import { parseCue } from "../load/parse-cache.js";
import { buildInstance } from "../value/index.js";

const defaultRegistry = "registry.cue.works";

/** Where the versions of one module are. */
export interface Repository {
  /** With its port, if one was given. */
  readonly host: string;
  readonly isInsecure: boolean;
  readonly name: string;
  /** What stands before the version in each tag. */
  readonly tagPrefix: string;
}

interface Entry {
  readonly registry: string;
  readonly pathEncoding?: "path" | "hashAsRepo" | "hashAsTag";
  readonly prefixForTags?: string;
  readonly stripPrefix?: boolean;
}

const schema = `
#registry: {registry!: string, pathEncoding?: "path" | "hashAsRepo" | "hashAsTag", prefixForTags?: string, stripPrefix?: bool}
#file: {moduleRegistries?: [string]: #registry, defaultRegistry?: #registry}
`;

export class RegistryConfig {
  /** By module prefix. The empty prefix matches every module. */
  private readonly entries: ReadonlyMap<string, Entry>;

  constructor(host: Host) {
    this.entries = parseConfig(host, host.env.CUE_REGISTRY ?? "");
    for (const [prefix, entry] of this.entries) checkEntry(prefix, entry);
  }

  /** Undefined if the module's registry is `none`. */
  repositoryOf(path: string): Repository | undefined {
    const prefix = prefixesOf(path).find((each) => this.entries.has(each)) ?? "";
    const {
      registry,
      pathEncoding,
      prefixForTags = "",
      stripPrefix,
    } = this.entries.get(prefix) ?? { registry: defaultRegistry };
    if (registry === "none") return undefined;
    const base = parseRegistry(registry);
    const hash = createHash("sha256").update(path).digest("hex");
    if (pathEncoding === "hashAsTag") return { ...base, tagPrefix: `${prefixForTags}${hash}-` };
    const rest = pathEncoding === "hashAsRepo" ? hash : path.slice(stripPrefix && prefix ? prefix.length + 1 : 0);
    return { ...base, name: [base.name, rest].filter(Boolean).join("/"), tagPrefix: prefixForTags };
  }

  /** The registry that a token given without a host belongs to: the one for all modules, or else the only one named. */
  mainHost(): string {
    const fallback = this.entries.get("");
    const entries = fallback === undefined || fallback.registry === "none" ? [...this.entries.values()] : [fallback];
    const named = entries
      .filter(({ registry }) => registry !== "none")
      .map(({ registry }) => parseRegistry(registry).host);
    const [first = defaultRegistry, second] = new Set(named);
    if (second === undefined) return first;
    throw cueError(
      "usage",
      `the registry token could belong to ${first} or ${second}`,
      undefined,
      "log in to each instead",
    );
  }
}

function parseConfig(host: Host, text: string): Map<string, Entry> {
  if (text.startsWith("inline:")) return parseStructured("CUE_REGISTRY", encodeUtf8(text.slice("inline:".length)));
  if (!text.startsWith("file:")) return parseSimple(text.replace(/^simple:/, ""));
  const path = host.paths.resolve(host.cwd, text.slice("file:".length));
  return parseStructured(path, host.readFile(path) ?? fail(`open ${path}: no such file or directory`));
}

function parseSimple(text: string): Map<string, Entry> {
  const entries = new Map<string, Entry>();
  for (const part of text === "" ? [] : text.split(",")) {
    if (part === "") fail("empty registry part");
    const equals = part.indexOf("=");
    if (equals === 0) fail("empty module prefix");
    const prefix = part.slice(0, Math.max(equals, 0));
    if (entries.has(prefix))
      fail(prefix === "" ? "duplicate catch-all registry" : `duplicate module prefix "${prefix}"`);
    entries.set(prefix, { registry: part.slice(equals + 1) });
  }
  return entries;
}

function parseStructured(name: string, bytes: Uint8Array): Map<string, Entry> {
  const [config, constraint] = [
    parseCue(name, bytes, undefined),
    parseCue("<registry schema>", encodeUtf8(schema), undefined),
  ].map((file) =>
    buildInstance({ id: "_", name: "", files: [file], imports: new Map(), injections: new Map() }, () => undefined),
  );
  const decoded = constraint?.lookup("#file").unify(config).decode();
  const { moduleRegistries = {}, defaultRegistry: fallback } = decoded as {
    moduleRegistries?: Record<string, Entry>;
    defaultRegistry?: Entry;
  };
  const entries = new Map(Object.entries(moduleRegistries));
  if (entries.has("")) fail("empty module prefix");
  return fallback === undefined ? entries : entries.set("", fallback);
}

function checkEntry(prefix: string, { registry, pathEncoding = "path", prefixForTags, stripPrefix }: Entry): void {
  const fault = prefix === "" ? undefined : faultOfModulePath(prefix);
  if (fault !== undefined) fail(`invalid module path "${prefix}": ${fault}`);
  if (registry === "none") return;
  const { name } = parseRegistry(registry);
  if (prefixForTags && !/^\w[\w.-]*$/.test(prefixForTags)) fail(`invalid tag prefix "${prefixForTags}"`);
  if (stripPrefix && pathEncoding !== "path") fail("cannot strip prefix unless using path encoding");
  if (stripPrefix && name === "") fail("use of stripPrefix requires a non-empty repository within the registry");
}

function parseRegistry(text: string): Omit<Repository, "tagPrefix"> {
  const [, host = "", name = "", suffix] = /^([^/+]*)(?:\/([^+]*))?(\+.*)?$/s.exec(text) ?? [];
  // A password written before the host must not reach a log.
  const invalid = (reason: string): never => fail(`invalid registry "${text.replace(/^.*@/s, "...@")}": ${reason}`);
  if (suffix !== undefined && suffix !== "+secure" && suffix !== "+insecure")
    invalid("the suffix must be +insecure or +secure");
  const isHost = /^([A-Za-z\d][A-Za-z\d.-]*|\[[\da-fA-F:]+\])(:\d+)?$/.test(host) && /[.:]/.test(host);
  if (!isHost || !URL.canParse(`https://${host}`)) invalid("expected a host name with a dot or a port, and no scheme");
  if (!/^[a-z\d._/-]*$/.test(name) || /(^|\/)\.|\/(\/|$)/.test(name)) invalid("invalid repository name");
  return {
    host,
    name,
    isInsecure: suffix === undefined ? isLoopback(new URL(`https://${host}`)) : suffix === "+insecure",
  };
}

export function isLoopback({ hostname }: URL): boolean {
  return /^(localhost|127(\.\d+){3}|\[::1\])$/.test(hostname);
}

function fail(reason: string): never {
  throw cueError("usage", `bad value for registry: ${reason}`, undefined, "check CUE_REGISTRY");
}
