import { formatCycles, Graph } from "cuekit/toposort";

const build = new Graph().addEdge("app", "lib").addEdge("app", "log").addEdge("lib", "log").addNode("docs");
console.log(build.sort().order);

build.addEdge("log", "app");
console.log(formatCycles(build.cycles()));
console.log([...build.components()]);
