import { trimFiles } from "cuekit/trim";

for (const { before, after } of trimFiles(["."])) console.log(`${before.length} to ${after.length} characters`);
