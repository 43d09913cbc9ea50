// The entries beside the root refuse wrong arguments in the same way as it does.
import { loadConfig } from "@cuekit/apps/config/index.js";
import { compile } from "@cuekit/core/index.js";
import { print } from "@cuekit/core/print/index.js";
import { provision } from "@cuekit/provision/index.js";
import { listCommands } from "@cuekit/tools/cmd/index.js";
import { format, formatFiles } from "@cuekit/tools/fmt/index.js";
import { importFiles } from "@cuekit/tools/import/index.js";
import { trimFiles } from "@cuekit/tools/trim/index.js";
import { checkPluginOptions } from "@cuekit/unplugin/options.js";
import { expect, test } from "vitest";

test.each([
  [() => loadConfig("app.cue", { shema: "a: int" }), 'did you mean "schema"?'],
  [() => print(compile("1"), { from: "data" }), 'did you mean "form"?'],
  [() => provision({}), "dest must be a string, not undefined"],
  [() => provision({ dest: "out", fileMode: 0o640 }), "fileMode must be a string, not a number"],
  [() => provision({ dest: "out", files: ["-"], engine: "cue" }), "standard input"],
  [() => listCommands([], { tags: "a=b" }), "tags must be an array of strings"],
  [() => format(new Uint8Array()), "the text to format must be a string, not an object"],
  [() => formatFiles(["-"]), "standard input"],
  [() => importFiles(["a.json"], { lists: true }), 'did you mean "list"?'],
  [() => trimFiles("./..."), "the inputs must be an array of strings, not a string"],
  [() => checkPluginOptions({ tags: "a=b" }), "tags must be an array of strings, an object or a function"],
])("call %# is refused", async (call, words) => {
  await expect(async () => call()).rejects.toMatchObject({ code: "usage", message: expect.stringContaining(words) });
});
