import path from "node:path";
import { expect, test } from "vitest";
import { cuekit } from "../../../test/transcript.js";
import { filesOf, inProject, installed, typeCheck } from "./support/project.js";

const success = { code: 0, stdout: "", stderr: "" };

// Each wrong use in the project is marked with @ts-expect-error, so tsc fails both ways.
test.concurrent.each(["preserve", "nodenext"])("tsc accepts right uses and rejects wrong ones under %s", (module) =>
  inProject(filesOf("packages/unplugin/test/typed"), async (root) => {
    expect(await cuekit(["types", "app.cue", "odd.cue"], { cwd: root })).toMatchObject({ status: 0, stderr: "" });
    expect(await typeCheck(root, "--module", module)).toEqual(success);
  }),
);

test.concurrent("the example's declarations are current, and it type-checks and builds", () =>
  inProject(filesOf("examples/vite-app"), async (root) => {
    expect(await cuekit(["types", "--check", "src/app.cue"], { cwd: root })).toMatchObject({ status: 0, stderr: "" });
    expect(await typeCheck(root)).toEqual(success);
    const { output } = await installed("vite").build({
      root: path.resolve(root),
      logLevel: "silent",
      mode: "production",
    });
    expect(output[0].code).toContain("https://prod.workshop.example/v1");
    expect((await cuekit(["types", "--check", "src/app.cue"], { cwd: root })).status).toBe(0);
  }));
