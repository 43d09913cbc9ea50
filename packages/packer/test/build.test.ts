// What arrives on the machine: bytes, modes and owners.
import { chmodSync, chownSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { basename, join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { raw, template } from "./support/hcl.js";
import { describeFile, Machine } from "./support/machine.js";
import { describeEachPacker } from "./support/packers.js";
import { app, Project, secret, svcJson } from "./support/project.js";

const oddName = `-rf 'a' "b" $(touch pwned) \`touch pwned\` ; *\n\\é`;

describeEachPacker(Machine.needs, ({ program }) => {
  const machine = Machine.forSuite();

  describe("a build", () => {
    const contents = {
      string: [{ expression: "svc.name" }, "api"],
      bytes: [{ expression: "binary" }, "\x00\xff\r\n"],
      number: [{ expression: "svc.port + 1", tags: ["port=90"] }, "91\n"],
      list: [{ expression: "[svc.name, 2]", serialize: "yaml" }, "- api\n- 2\n"],
      json: [{ expression: "svc", serialize: "json", module: "example.test/image" }, svcJson],
      yaml: [{ expression: "svc", serialize: "yaml", module: "." }, "port: 8080\nname: api\n"],
      toml: [{ expression: "svc", serialize: "toml", module_root: "." }, "name = 'api'\nport = 8080\n"],
      lossy: [{ expression: "{gone: null, kept: 1}", serialize: "toml" }, "kept = 1\n"],
      pattern: [{ expression: 'svc.name =~ "^(?i)A\\\\pL+$"' }, "true\n"],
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
    let output: string;

    beforeAll(async () => {
      project = new Project(program);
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
        Object.fromEntries(sources.map((method) => [method, { ...machine.login(), ssh_file_transfer_method: method }])),
        [
          ...Object.entries(contents).map(([dest, [options]]) => step(dest, options)),
          step("large", { expression: "large", file_mode: "0666", owner: "daemon", group: "daemon" }),
          step("kept", { expression: "svc.name", use_sudo: true }),
          step("changed", { expression: "svc.name", file_mode: 640 }),
          step("link", { expression: "svc.name" }),
          step("tree", { expression: "site", tree: true }),
        ],
      );
      output = await project.build(text);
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
      const log = output + project.log();
      expect(log).toContain("starting remote command");
      expect(log).not.toContain(secret);
      expect(log).not.toContain(readFileSync(machine.key, "utf8").split("\n")[1]);
    });

    test("warns of what a format cannot hold", () => {
      expect(output).toMatch(/warning: gone: .*null/);
    });

    test("leaves nothing behind", () => {
      expect(project.stagingFolders()).not.toEqual([]);
      expect(readdirSync(project.folder, { recursive: true }).filter((path) => path.includes(".cuekit-"))).toEqual([]);
      expect(project.leftovers()).toEqual([]);
    });
  });

  test("a user who is not root writes at home, and elsewhere through sudo", async () => {
    const project = new Project(program);
    const { sudoer } = machine.users;
    const folderName = basename(project.folder);
    const step = { ...app, expression: "svc.name" };
    const sources = {
      scp: machine.login(sudoer),
      sftp: { ...machine.login(sudoer), ssh_file_transfer_method: "sftp" },
      terminal: { ...machine.login(sudoer), ssh_pty: true },
    };
    const text = template(sources, [
      {
        ...step,
        dest: raw(`"${project.folder}/etc/\${source.name}"`),
        use_sudo: true,
        group: sudoer,
        file_mode: "0440",
      },
      { ...step, dest: raw(`"-${folderName} \${source.name}"`) },
      { ...step, dest: raw(`"~/${folderName}/\${source.name}"`) },
    ]);
    await project.build(text);
    for (const source of Object.keys(sources)) {
      expect(describeFile(project.path(`etc/${source}`))).toBe(`440 root:${sudoer}`);
      expect(describeFile(join(machine.folder, sudoer, `-${folderName} ${source}`))).toBe(`644 ${sudoer}:${sudoer}`);
      expect(readFileSync(join(machine.folder, sudoer, folderName, source), "utf8")).toBe("api");
    }
  });
});
