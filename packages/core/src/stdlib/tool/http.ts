import type { LibraryPackage } from "../../eval/library.js";
import { taskSchemas } from "./schemas.js";

const Do = `
  method: string
  url: string
  followRedirects: *true | bool
  tls: {verify: *true | bool, caCert?: bytes | string}
  request: {
    body?: bytes | string
    header: [string]: string | [...string]
    trailer: [string]: string | [...string]
  }
  response: {
    status: string
    statusCode: int
    body: *bytes | string
    header: [string]: string | [...string]
    trailer: [string]: string | [...string]
  }`;

const Serve = `
  listenAddr!: string
  routing: {path: *"/" | =~"^/", method?: string}
  request: {
    method: string
    url: string
    body: *bytes | string
    value?: _
    pathValues: [string]: string
    form: [string]: [string, ...string]
    header: [string]: [string, ...string]
    trailer: [string]: [string, ...string]
  }
  response: {
    statusCode?: int
    body?: *bytes | string
    header?: [string]: string | [string, ...string]
    trailer?: [string]: string | [string, ...string]
  }`;

const methods = `
  Get: Do & {method: "GET"}
  Post: Do & {method: "POST"}
  Put: Do & {method: "PUT"}
  Delete: Do & {method: "DELETE"}`;

export default function http(): LibraryPackage {
  return taskSchemas("tool/http", { Do, Serve }, methods);
}
