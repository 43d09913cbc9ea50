import { createHash } from "node:crypto";

/** What `fixture/main.js` finds, given the tag `env`. */
export function expectedResult(env) {
  const server = { host: `${env}.eu.shop.test`, port: 8080 };
  const unused = "a field that nothing imports";
  const config = { region: "eu", env, server, motd: "Welcome!\n", theme: { css: "a {}" }, unused };
  return {
    config,
    server,
    sibling: config,
    queries: { yaml: `host: ${server.host}\nport: 8080\n`, next: 8081, css: "a {}", dev: "dev" },
    odd: [
      ["1", 1],
      ["class", "c"],
      ["default", "d"],
      ["01", 2],
      ["001", 3],
      ["__proto__", JSON.parse('{"__proto__": {"polluted": true}}')],
      ["__esModule", "e"],
      ["big", 123456789012345678901234567890n],
      ["bytes", new Uint8Array([0, 255])],
      ["text", `</script> \${x} \`\u2028 import.meta.env.MODE process.env.NODE_ENV`],
      ["nothing", null],
    ],
    named: ["c", 2, ["__proto__"]],
    good: { value: { name: "Ada", email: "ada@shop.test", role: "reader" } },
    bad: [["name"], ["email"]],
    digest: createHash("sha256").update("αβ").digest("hex"),
  };
}
