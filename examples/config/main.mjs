import { loadConfig } from "cuekit/config";

const schema = `
workers?: int & >0
queue?: [string]: {dir?: string, retries?: int}
`;
const defaults = `
env:     _
workers: *4 | _
queue: [Name=_]: {dir: *"\\(env.home)/\\(Name)" | _, retries: *3 | _}
`;

const config = loadConfig(process.argv[2], { schema, defaults, runtime: { env: { home: "/srv" } } });
console.log(JSON.stringify(config));
