// A build that fails or is cancelled says why, and leaves the machine as it was.
import { existsSync, mkdirSync, readdirSync, statSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test, vi } from "vitest";
import { raw, template } from "./support/hcl.js";
import { describeFile, Machine, patiently } from "./support/machine.js";
import { describeEachPacker } from "./support/packers.js";
import { app, outputOf, Project, secret } from "./support/project.js";

const oddOwner = "-R $(: >~/pwned) 'x";
const tree = { expression: "site", tree: true };

const failures = {
  password: { user: "needsPassword", step: { use_sudo: true }, says: "sudo wants a password" },
  denied: { user: "sudoer", says: /cannot write in the folder .*\n.*set use_sudo = true/ },
  owner: { step: { owner: oddOwner }, dest: "new/file", says: `cannot give a file to the owner ${oddOwner}` },
  group: { step: { group: "no-such-group" }, says: "cannot give a file to the group no-such-group" },
  folder: { dest: "folder", says: "folder is a folder; give the name of a file in it" },
  parent: { dest: "file/below", says: /cannot create the folder \S+\/file/ },
  link: { step: tree, dest: "linked", says: /linked\/keys\/svc leads outside the destination/ },
  partly: { step: tree, dest: "blocked", says: /cannot create the folder \S+\/blocked\/keys/ },
  late: {
    step: { values: raw("jsonencode({svc = {name = build.Host}})"), expression: "svc.name" },
    says: /svc.name: conflicting values [\s\S]*app\/app.cue:5:8/,
  },
  windows: { user: "windows", says: "Windows is not supported" },
  none: { source: { communicator: "none" }, says: "needs a communicator" },
};

describeEachPacker(Machine.needs, ({ program }) => {
  const machine = Machine.forSuite();

  describe("a failure", () => {
    const oldFiles = ["blocked/keys", "blocked/motd", "file", "linked/motd"];
    let project: Project;
    let output: string;

    beforeAll(async () => {
      project = new Project(program);
      project.write(Object.fromEntries(oldFiles.map((name) => [`out/${name}`, "old"])));
      mkdirSync(project.path("out/folder"));
      symlinkSync("../folder", project.path("out/linked/keys"));
      const cases = Object.entries(failures);
      const sources = cases.map(([name, { user, source }]) => [name, source ?? machine.login(machine.users[user])]);
      const steps = cases.map(([name, { step, dest = "file" }]) => ({
        only: [`null.${name}`],
        ...app,
        expression: "secret",
        dest: project.path(`out/${dest}`),
        ...step,
      }));
      output = await outputOf(project.startOn("build", template(Object.fromEntries(sources), steps)), 1);
    });

    test.each(Object.entries(failures))("is explained: %s", (name, { says }) => {
      const summary = output.slice(output.indexOf("Some builds didn't complete"));
      expect(summary.split(/^(?=--> )/m).find((part) => part.startsWith(`--> null.${name}:`))).toMatch(says);
    });

    test("changes no file, and leaves none", () => {
      const entries = readdirSync(project.path("out"), { recursive: true });
      expect(entries.filter((path) => statSync(project.path(`out/${path}`)).isFile()).sort()).toEqual(oldFiles);
      for (const file of oldFiles) expect(project.read(`out/${file}`)).toBe("old");
      expect([...entries.filter((path) => /\.cuekit-|new/.test(path)), ...project.leftovers()]).toEqual([]);
      expect(existsSync(join(machine.folder, "pwned"))).toBe(false);
    });

    test("logs no content", () => {
      expect(output + project.log()).not.toContain(secret);
    });
  });

  describe("a build whose upload hangs", () => {
    function start(options = {}) {
      const project = new Project(program);
      project.write({ "out/motd": "old" });
      const step = { ...app, ...tree, dest: project.path("out"), ...options };
      return {
        project,
        run: project.startOn("build", template({ one: machine.login(machine.users.stalled) }, [step])),
      };
    }

    async function expectNoTrace(project: Project) {
      await vi.waitFor(() => expect(project.leftovers()).toEqual([]), patiently);
      expect([readdirSync(project.path("out")), project.read("out/motd")]).toEqual([["motd"], "old"]);
    }

    test.each(["SIGINT", "SIGKILL"])("leaves no staged file and no process after %s", async (signal) => {
      const { project, run } = start();
      const { stalled } = machine.users;
      const staging = await vi.waitUntil(
        () => project.stagingFolders().find((each) => existsSync(`${each}/in/0`)),
        patiently,
      );
      expect(describeFile(staging)).toBe(`700 ${stalled}:${stalled}`);
      run.signal(signal);
      expect((await run.done).status).not.toBe(0);
      await expectNoTrace(project);
    });

    test("ends at its timeout", async () => {
      const { project, run } = start({ timeout: "3s" });
      expect(await outputOf(run, 1)).toContain("Cancelling provisioner");
      await expectNoTrace(project);
    });
  });
});
