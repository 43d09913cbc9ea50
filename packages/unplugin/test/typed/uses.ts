import type { StandardSchemaV1 } from "@standard-schema/spec";
import config, { admin, env, type Job, port, type Shape, shapes, type Tree, User } from "./app.cue";
import part from "./app.cue?expression=admin&cue";
import yaml from "./app.cue?serialize=yaml";
import odd, { big, bytes, class as keyword, type string as Text, value, "01" as zeroOne } from "./odd.cue";
import { anything } from "./undeclared.cue";

const is = <T>(given: T): T => given;

is<number>(config.port + port + admin.age + value + zeroOne);
is<"dev" | "prod">(env);
is<typeof env>("prod");
is<User>(admin);
is<Shape[]>(shapes);
is<[string, string, bigint, Uint8Array, Text]>([odd.default, keyword, big, bytes, yaml]);
is<number>(part + anything);
// @ts-expect-error a number is no string
is<string>(config.port);
// @ts-expect-error hidden fields are not there
config._hidden;
// @ts-expect-error not one of the choices
is<typeof env>("test");
// @ts-expect-error serialized text is a string
is<number>(yaml);

is<User>({ name: "Ada", role: "editor", labels: { a: "b" }, home: { zip: "1" } });
is<Tree>({ value: 1, children: [{ value: 2, children: [] }] });
is<Job>({ retries: 3, attempts: 4, mode: "cron", schedule: "daily" });
// @ts-expect-error the name is required
is<User>({ role: "editor", labels: {} });
// @ts-expect-error the definition is closed
is<User>({ name: "Ada", role: "editor", labels: {}, extra: 1 });
// @ts-expect-error the pattern wants strings
is<User>({ name: "Ada", role: "editor", labels: { a: 1 } });
// @ts-expect-error the imported definition wants a string
is<User>({ name: "Ada", role: "editor", labels: {}, home: { zip: 1 } });
// @ts-expect-error wrong at the second level
is<Tree>({ value: 1, children: [{ value: "2" }] });
// @ts-expect-error a circle has no side
is<Shape>({ kind: "circle", side: 1 });

is<StandardSchemaV1>(User);
is<StandardSchemaV1.InferInput<typeof User>>({ name: "Ada" });
// @ts-expect-error only what CUE can fill in may be left out
is<StandardSchemaV1.InferInput<typeof User>>({});
const result = User["~standard"].validate({});
if (result.issues === undefined) is<"reader" | "editor">(result.value.role);
// @ts-expect-error there may be issues instead
result.value;
