import { execFileSync } from "node:child_process";
import { chmodSync, chownSync, cpSync, existsSync, mkdirSync, readdirSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, test, vi } from "vitest";
import { type Machine, startMachine } from "./support/machine.js";
import { block, describeWith, generations, login, machineNeeds, Project, raw, repository, template } from "./support/packer.js";

const svcJson = '{\n    "port": 8080,\n    "name": "api"\n}\n';
const secret = "correct horse battery staple";
const oddName = `-rf 'a' "b" $(touch pwned) \`touch pwned\` ; *\n\\é`;
const patiently = { timeout: 60_000, interval: 10 };

let machine: Machine;
afterAll(() => machine?.stop());

function describeFile(path: string) {
  return `${execFileSync("stat", ["-c", "%a %U:%G", path], { encoding: "utf8" }).trim()}`;
}

function stagingFolders() {
  return readdirSync("/tmp").filter((name) => /^cuekit-[0-9a-f]{24}$/.test(name));
}

for (const { name, program, isModern } of generations) {
  describeWith(name, [...(program ? [] : ["that program"]), ...machineNeeds], () => {
    beforeAll(async () => {
      machine ??= await startMachine();
    });

    function createProject(installFlags = []) {
      const project = new Project(program, machine.folder, {}, installFlags);
      chmodSync(project.folder, 0o755);
      cpSync(join(import.meta.dirname, "fixture"), project.folder, { recursive: true });
      return project;
    }

    async function build(project: Project, text: string, env = {}) {
      project.write({ "build.pkr.hcl": text });
      return project.run(["build", "build.pkr.hcl"], env);
    }

    describe("a build", () => {
      const app = { dir: "app", package: "app" };
      const contents = {
        string: [{ expression: "svc.name" }, "api"],
        bytes: [{ expression: "binary" }, "\x00\xff\r\n"],
        number: [{ expression: "svc.port + 1", tags: ["port=90"] }, "91\n"],
        list: [{ expression: "[svc.name, 2]", serialize: "yaml" }, "- api\n- 2\n"],
        json: [{ expression: "svc", serialize: "json", module: "example.test/image" }, svcJson],
        yaml: [{ expression: "svc", serialize: "yaml", module: "." }, "port: 8080\nname: api\n"],
        toml: [{ expression: "svc", serialize: "toml", module_root: "." }, "name = 'api'\nport = 8080\n"],
        package: [{ package: "other", expression: "greeting" }, "from the other package"],
        files: [{ files: ["region.yaml"], expression: "given.region" }, "eu"],
        values: [{ values: raw("jsonencode({given = {zones = [1, 2]}})"), expression: "given.zones[1]" }, "2\n"],
        variables: [{ inject_vars: true, expression: "os" }, "linux"],
        required: [{ fill_required: true, expression: "pinned", serialize: "yaml" }, "kind: Service\n"],
        late: [{ values: raw("jsonencode({given = {region = build.Host}})"), expression: "given.region" }, "127.0.0.1"],
        "missing/parents/here": [{ expression: "secret" }, secret],
        [`${oddName}/${oddName}`]: [{ expression: "svc.name" }, "api"],
      };
      const sources = ["scp", "sftp"];
      let project: Project;
      let log: string;

      beforeAll(async () => {
        project = createProject();
        project.write({ "region.yaml": "given:\n  region: eu\n" });
        for (const source of sources) {
          project.write({ [`${source}/kept`]: "old", [`${source}/changed`]: "old" });
          chmodSync(project.path(`${source}/kept`), 0o750);
          chownSync(project.path(`${source}/kept`), 1, 1);
          project.write({ [`${source}/real/target`]: "old" });
          symlinkSync("real/target", project.path(`${source}/link`));
          chmodSync(project.path(source), 0o711);
        }
        const step = (dest: string, options: object) => ({
          ...app,
          ...options,
          dest: raw(`"${project.folder}/\${source.name}/${JSON.stringify(dest).slice(1)}`),
        });
        const text = template(
          Object.fromEntries(sources.map((method) => [method, { ...login(machine), ssh_file_transfer_method: method }])),
          [
            ...Object.entries(contents).map(([dest, [options]]) => step(dest, options)),
            step("large", { expression: "large", file_mode: "0666", owner: "daemon", group: "daemon" }),
            step("kept", { expression: "svc.name", use_sudo: true }),
            step("changed", { expression: "svc.name", file_mode: 640 }),
            step("link", { expression: "svc.name" }),
            step("tree", { expression: "site", tree: true }),
          ],
        );
        const { status, output } = await build(project, text, { PACKER_LOG: "1", PACKER_LOG_PATH: project.path("log") });
        expect(status, output).toBe(0);
        log = output + readFileSync(project.path("log"), "utf8");
      });

      describe.each(sources)("over %s", (source) => {
        const at = (path: string) => project.path(`${source}/${path}`);

        test.each(Object.entries(contents))("writes %j", (dest, [, content]) => {
          expect(readFileSync(at(dest), "latin1")).toBe(content);
          expect(describeFile(at(dest))).toBe("644 root:root");
        });

        test("writes 20 MB, with its mode and owner", () => {
          expect(readFileSync(at("large")).equals(Buffer.alloc(20_000_000, "0123456789"))).toBe(true);
          expect(describeFile(at("large"))).toBe("666 daemon:daemon");
        });

        test("keeps the mode and owner of a file that it replaces, unless told otherwise", () => {
          expect([readFileSync(at("kept"), "utf8"), describeFile(at("kept"))]).toEqual(["api", "750 daemon:daemon"]);
          expect(describeFile(at("changed"))).toBe("640 root:root");
        });

        test("writes through a link", () => {
          expect(readFileSync(at("real/target"), "utf8")).toBe("api");
        });

        test("leaves existing folders as they are", () => {
          expect(describeFile(at("."))).toBe("711 root:root");
          expect(describeFile(at("missing/parents"))).toBe("755 root:root");
        });

        test("writes a tree", () => {
          const names = ["conf.d", "conf.d/a b", "conf.d/a b/empty", "conf.d/svc.yaml", "keys", "keys/svc", "motd"];
          expect(readdirSync(at("tree"), { recursive: true }).sort()).toEqual(names);
          expect(readFileSync(at("tree/conf.d/svc.yaml"), "utf8")).toBe("port: 8080\nname: api\n");
          expect(readFileSync(at("tree/keys/svc"), "utf8")).toBe(svcJson);
          expect(describeFile(at("tree/keys/svc"))).toBe("600 daemon:daemon");
        });
      });

      test("logs neither contents nor credentials", () => {
        expect(log).toContain("starting remote command");
        expect(log).not.toContain(secret);
        expect(log).not.toContain(readFileSync(machine.key, "utf8").split("\n")[1]);
      });

      test("leaves nothing behind", () => {
        expect(readdirSync(project.folder, { recursive: true }).filter((path) => path.includes(".cuekit-"))).toEqual([]);
        expect([...stagingFolders(), ...project.plugins()]).toEqual([]);
      });
    });

    test("a user who is not root writes at home, and elsewhere through sudo", async () => {
      const project = createProject();
      const { sudoer } = machine.users;
      const step = { dir: "app", package: "app", expression: "svc.name" };
      const sources = {
        scp: login(machine, sudoer),
        sftp: { ...login(machine, sudoer), ssh_file_transfer_method: "sftp" },
        terminal: { ...login(machine, sudoer), ssh_pty: true },
      };
      const text = template(sources, [
        { ...step, dest: raw(`"${project.folder}/etc/\${source.name}"`), use_sudo: true, group: sudoer, file_mode: "0440" },
        { ...step, dest: raw(`"-${name} \${source.name}"`) },
        { ...step, dest: raw(`"~/${name}/\${source.name}"`) },
      ]);
      const { status, output } = await build(project, text);
      expect(status, output).toBe(0);
      for (const source of Object.keys(sources)) {
        expect(describeFile(project.path(`etc/${source}`))).toBe(`440 root:${sudoer}`);
        expect(describeFile(join(machine.folder, sudoer, `-${name} ${source}`))).toBe(`644 ${sudoer}:${sudoer}`);
        expect(readFileSync(join(machine.folder, sudoer, name, source), "utf8")).toBe("api");
      }
    });

    describe("a failure", () => {
      const owner = "-R $(touch pwned) 'x";
      const failures = {
        password: [{ user: "needsPassword" }, { use_sudo: true }, "sudo wants a password"],
        denied: [{ user: "sudoer" }, {}, /cannot write in the folder .*\n.*set use_sudo = true/],
        owner: [{}, { owner, dest: "new/file" }, `cannot give a file to the owner ${owner}`],
        group: [{}, { group: "no-such-group" }, "cannot give a file to the group no-such-group"],
        folder: [{}, { dest: "folder" }, "folder is a folder; give the name of a file in it"],
        parent: [{}, { dest: "file/below" }, /cannot create the folder \S+\/file/],
        link: [{}, { expression: "site", tree: true, dest: "linked" }, /linked\/keys\/svc leads outside the destination/],
        partly: [{}, { expression: "site", tree: true, dest: "blocked" }, /cannot create the folder \S+\/blocked\/keys/],
        windows: [{ user: "windows" }, {}, "Windows is not supported"],
        none: [{ communicator: "none" }, {}, "needs a communicator"],
      };
      let project: Project;
      let output: string;

      beforeAll(async () => {
        project = createProject();
        project.write({ "out/file": "old", "out/linked/motd": "old", "out/blocked/motd": "old", "out/blocked/keys": "old" });
        mkdirSync(project.path("out/folder"));
        symlinkSync("../folder", project.path("out/linked/keys"));
        const sources = Object.entries(failures).map(([source, [{ user, communicator }]]) => [
          source,
          communicator ? { communicator } : login(machine, machine.users[user]),
        ]);
        const steps = Object.entries(failures).map(([source, [, options]]) => ({
          only: [`null.${source}`],
          ...{ dir: "app", package: "app", expression: "secret", ...options },
          dest: project.path(`out/${options.dest ?? "file"}`),
        }));
        ({ output } = await build(project, template(Object.fromEntries(sources), steps)));
      });

      test.each(Object.entries(failures))("is explained: %s", (source, [, , message]) => {
        const summary = output.slice(output.indexOf("Some builds didn't complete"));
        expect(summary.split(/^(?=--> )/m).find((part) => part.startsWith(`--> null.${source}:`))).toMatch(message);
      });

      test("changes no file, and leaves none", () => {
        const entries = readdirSync(project.path("out"), { recursive: true });
        const files = entries.filter((path) => statSync(project.path(`out/${path}`)).isFile()).sort();
        expect(files).toEqual(["blocked/keys", "blocked/motd", "file", "linked/motd"]);
        for (const file of files) expect(readFileSync(project.path(`out/${file}`), "utf8")).toBe("old");
        expect([...entries.filter((path) => /\.cuekit-|new/.test(path)), ...stagingFolders()]).toEqual([]);
        expect(existsSync("/root/pwned")).toBe(false);
      });
    });

    describe("a cancelled build", () => {
      // Uploads enough files to be caught in the middle.
      const slow = { files: ["many.cue"], tree: true };
      const many = `for a in [0, 1, 2, 3, 4, 5, 6, 7, 8, 9] for b in [${[...Array(100).keys()]}] {"f\\(a)-\\(b)": "new"}`;

      async function cancel(options: object, act: (run: ReturnType<Project["start"]>) => Promise<void>) {
        const project = createProject();
        const text = template({ one: login(machine) }, [{ ...slow, ...options, dest: project.path("out") }]);
        project.write({ "many.cue": many, "out/f0-0": "old", "build.pkr.hcl": text });
        const run = project.start(["build", "build.pkr.hcl"]);
        await act(run);
        expect((await run.done).status).toBe(1);
        await vi.waitFor(() => expect([...stagingFolders(), ...project.plugins()]).toEqual([]), patiently);
        expect(readdirSync(project.path("out"))).toEqual(["f0-0"]);
        expect(readFileSync(project.path("out/f0-0"), "utf8")).toBe("old");
      }

      test("by Ctrl-C leaves no staged file and no process", async () => {
        await cancel({}, async (run) => {
          await vi.waitFor(() => expect(existsSync(`/tmp/${stagingFolders()[0]}/1`)).toBe(true), patiently);
          expect(describeFile(`/tmp/${stagingFolders()[0]}`)).toBe("700 root:root");
          run.interrupt();
        });
      });

      test("by its timeout does the same", async () => {
        await cancel({ timeout: "1s" }, async (run) => expect((await run.done).output).toContain("Cancelling provisioner"));
      });
    });

    test("a JSON template takes the same options, with variables and overrides", async () => {
      const project = createProject();
      const step = { type: "cue-export", dir: "app", package: "app" };
      const json = {
        variables: { port: "90" },
        builders: [{ type: "null", name: "one", ...login(machine) }],
        provisioners: [
          { ...step, expression: "svc.port", tags: "port={{user `port`}}", dest: "{{template_dir}}/{{ build_name }}" },
          { ...step, expression: '"{{ build `Host` }}"', dest: project.path("host"), override: { one: { file_mode: 600 } } },
        ],
      };
      project.write({ "build.json": JSON.stringify(json) });
      const { status, output } = await project.run(["build", "build.json"]);
      expect(status, output).toBe(0);
      expect(readFileSync(project.path("one"), "utf8")).toBe("90\n");
      expect([readFileSync(project.path("host"), "utf8"), describeFile(project.path("host"))]).toEqual(["127.0.0.1", "600 root:root"]);
    });

    test("validate reports bad options and CUE errors, with no machine", async () => {
      const project = createProject();
      const mistakes = [
        [{ dir: "broken", expression: "port" }, /port: conflicting values .*\n.*broken\/broken.cue:\d:7/],
        [{ dir: "app", package: "app", expression: "svc" }, /serialize.*json.*yaml.*toml/],
        [{ serialize: "xml", tags: raw("[build.ID]") }, /serialize.*xml/],
        [{ file_mode: "0999" }, /file mode.*0999/],
        [{ dir: "app", package: "app", expression: "os", tags: ["prot=1"] }, /prot/],
        [{ dest: "/etc/" }, /dest must name a file/],
      ];
      const steps = mistakes.map(([options]) => ({ dest: "/x", ...options }));
      // Packer stops at the first bad provisioner of each build.
      const sources = Object.fromEntries(steps.map((_, index) => [`s${index}`, { communicator: "none" }]));
      project.write({ "bad.pkr.hcl": template(sources, steps.map((step, index) => ({ ...step, only: [`null.s${index}`] }))) });
      const { status, output } = await project.run(["validate", "bad.pkr.hcl"]);
      expect(status).toBe(1);
      for (const [, message] of mistakes) expect(output).toMatch(message);
    });

    test("the example builds", async () => {
      const project = createProject();
      cpSync(join(repository, "examples/packer"), project.path("."), { recursive: true });
      const variables = { host: "127.0.0.1", port: machine.port, user: machine.users.sudoer, key: machine.key, root: project.folder };
      const flags = Object.entries(variables).flatMap(([key, value]) => ["-var", `${key}=${value}`]);
      const { status, output } = await project.run(["build", ...flags, "image.pkr.hcl"]);
      expect(status, output).toBe(0);
      expect(readFileSync(project.path("etc/proxy/proxy.toml"), "utf8")).toContain("region = 'eu'");
      expect(readFileSync(project.path("etc/systemd/system/proxy.service"), "utf8")).toContain("ExecStart=");
    });

    if (!isModern) return;

    test("a template for the Go plugin builds unchanged", async () => {
      const project = createProject(["--source", "github.com/dontlaugh/cue"]);
      const required = block("required_plugins", { cue: raw('{ version = ">=0.3.1", source = "github.com/dontlaugh/cue" }') });
      const step = { module: ".", dir: ".", package: "hello", expression: "world", dest: project.path("some-file") };
      project.write({ "hello.cue": "package hello\nworld: 'hi'\n" });
      const { status, output } = await build(project, `packer {\n${required}}\n${template({ one: login(machine) }, [step])}`);
      expect(status, output).toBe(0);
      expect(readFileSync(project.path("some-file"), "utf8")).toBe("hi");
    });

    test("the data source gives values to the template", async () => {
      const project = createProject();
      const app = { dir: "app", package: "app" };
      const data = [
        block('data "cue-export" "svc"', { ...app, expression: "svc", tags: ["port=90"] }),
        block('data "cue-export" "yaml"', { ...app, expression: "svc", serialize: "yaml" }),
        block('data "cue-export" "binary"', { ...app, expression: "binary" }),
        block('data "cue-export" "tags"', { ...app, expression: '["os=plan9"]' }),
      ];
      const values = raw("jsonencode({got = [data.cue-export.svc, data.cue-export.yaml, data.cue-export.binary]})");
      const text = template({ one: login(machine) }, [
        { ...app, values, expression: "got", serialize: "json", dest: project.path("got") },
        { ...app, tags: raw("jsondecode(data.cue-export.tags.json)"), expression: "os", dest: project.path("os") },
      ]);
      const { status, output } = await build(project, data.join("") + text);
      expect(status, output).toBe(0);
      const [svc, yaml, binary] = JSON.parse(readFileSync(project.path("got"), "utf8"));
      expect([JSON.parse(svc.json), svc.content]).toEqual([{ port: 90, name: "api" }, svc.json]);
      expect([yaml.json, yaml.content]).toEqual([svcJson, "port: 8080\nname: api\n"]);
      expect(binary).toEqual({ json: '"AP8NCg=="\n', content: "", content_base64: "AP8NCg==" });
      expect(readFileSync(project.path("os"), "utf8")).toBe("plan9");

      // Here the results are not known yet, which must not count against the provisioners.
      expect(await project.run(["validate", "build.pkr.hcl"])).toMatchObject({ status: 0 });
      project.write({ "bad.pkr.hcl": block('data "cue-export" "x"', { dir: "broken" }) });
      expect((await project.run(["validate", "bad.pkr.hcl"])).output).toMatch(/conflicting values .*\n.*broken.cue:\d:7/);
    });
  });
}
