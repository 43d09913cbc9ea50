import { BlockList, isIP } from "node:net";
import { cueError } from "../diagnostic/error.js";
import type { Host } from "../load/host.js";
import { isLoopback } from "./config.js";

/** The proxy that `HTTPS_PROXY`, `HTTP_PROXY` and `NO_PROXY` choose for an address. Loopback never has one. */
export function proxyFor(url: URL, env: Host["env"]): URL | undefined {
  const variable = (name: string): string => env[name] || env[name.toLowerCase()] || "";
  const name = url.protocol === "https:" ? "HTTPS_PROXY" : "HTTP_PROXY";
  const proxy = variable(name);
  const exceptions = variable("NO_PROXY").toLowerCase().split(",");
  if (proxy === "" || isLoopback(url) || exceptions.some((each) => covers(each.trim(), url))) return undefined;
  const address = proxy.includes("://") ? proxy : `http://${proxy}`;
  if (!/^https?:/.test(address) || !URL.canParse(address))
    throw cueError("usage", `${name} is not an HTTP or HTTPS address`);
  return new URL(address);
}

function covers(exception: string, url: URL): boolean {
  const hostname = url.hostname.replace(/^\[|\]$/g, "");
  if (exception === "*" || exception === hostname) return true;
  const [network = "", bits] = exception.split("/");
  if (bits !== undefined) return isInSubnet(hostname, network, Number(bits));
  const [, domain = "", port] = /^\*?\[?(.*?)\]?(?::(\d+))?$/.exec(exception) ?? [];
  if (domain === "" || (port !== undefined && port !== (url.port || (url.protocol === "https:" ? "443" : "80"))))
    return false;
  return hostname === domain || hostname.endsWith(domain.startsWith(".") ? domain : `.${domain}`);
}

function isInSubnet(address: string, network: string, bits: number): boolean {
  const version = isIP(network);
  if (
    version === 0 ||
    version !== isIP(address) ||
    !Number.isInteger(bits) ||
    bits < 0 ||
    bits > (version === 4 ? 32 : 128)
  )
    return false;
  const family = version === 4 ? "ipv4" : "ipv6";
  const subnet = new BlockList();
  subnet.addSubnet(network, bits, family);
  return subnet.check(address, family);
}
