/**
 * The workbench's server. It listens on loopback, answers only to its own name, and has a fixed table of paths: no part
 * of a request ever becomes the name of a file.
 */
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { createReadStream, readFileSync } from "node:fs";
import { createServer, type IncomingMessage, type Server, type ServerResponse } from "node:http";
import { createRequire } from "node:module";
import type { AddressInfo } from "node:net";
import { extname, join } from "node:path";
import { pipeline } from "node:stream";
import { InputError } from "../syntax/errors.js";
import type { Offering } from "../web/offering.js";
import { packagePath } from "./installation.js";

export interface Site {
  /** Asked anew each time that the page loads. */
  offering(): Offering;
  /** The folder of the built app. */
  readonly app?: string;
}

const LOOPBACK = "127.0.0.1";
const APP_FILES = ["index.html", "icon.svg", "page.css", "page.js", "worker.js"];
const Z3_FILES = ["z3-built.js", "z3-built.wasm"];

const TYPES: Readonly<Record<string, string>> = {
  ".html": "text/html; charset=utf-8",
  ".css": "text/css; charset=utf-8",
  ".js": "text/javascript; charset=utf-8",
  ".json": "application/json",
  ".svg": "image/svg+xml",
  ".wasm": "application/wasm",
};

const POLICY = "default-src 'none'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";
/** CodeMirror writes its style sheet under the nonce, and a browser writes style attributes as it edits text. */
const pagePolicy = (nonce: string): string =>
  `${POLICY}; script-src 'self'; connect-src 'self'; img-src 'self'; ` +
  `style-src 'self' 'nonce-${nonce}'; style-src-attr 'unsafe-inline'`;
/** The engine compiles programs to JavaScript, and Z3 is WebAssembly. The page itself may evaluate nothing. */
const WORKER_POLICY = `${POLICY}; script-src 'self' 'unsafe-eval'; connect-src 'self'`;

const HEADERS = {
  // Z3 needs shared memory, which a browser grants only to an isolated page.
  "Cross-Origin-Opener-Policy": "same-origin",
  "Cross-Origin-Embedder-Policy": "require-corp",
  "Cross-Origin-Resource-Policy": "same-origin",
  "Content-Security-Policy": POLICY,
  "X-Content-Type-Options": "nosniff",
  "Referrer-Policy": "no-referrer",
  "Cache-Control": "no-store",
};

type Route = (response: ServerResponse) => void;

function send(response: ServerResponse, name: string, body: string | Uint8Array, policy = POLICY): void {
  response.writeHead(200, { ...HEADERS, "Content-Type": TYPES[extname(name)], "Content-Security-Policy": policy });
  response.end(body);
}

function readApp(folder: string): Map<string, Buffer> {
  try {
    return new Map(APP_FILES.map((name) => [name, readFileSync(join(folder, name))]));
  } catch {
    throw new InputError("the workbench has not been built", undefined, "run `npm run build`");
  }
}

function routesOf({ offering, app = packagePath("dist/web") }: Site): Map<string, Route> {
  const routes = new Map<string, Route>();
  for (const [name, body] of readApp(app)) {
    if (name === "index.html") {
      routes.set("/", (response) => {
        const nonce = randomBytes(16).toString("hex");
        send(response, name, body.toString().replace("%NONCE%", nonce), pagePolicy(nonce));
      });
    } else
      routes.set(`/${name}`, (response) => send(response, name, body, name === "worker.js" ? WORKER_POLICY : POLICY));
  }
  for (const name of Z3_FILES) {
    const path = createRequire(import.meta.url).resolve(`z3-solver/build/${name}`);
    routes.set(`/${name}`, (response) => {
      response.writeHead(200, { ...HEADERS, "Content-Type": TYPES[extname(name)] });
      // A worker that is cancelled stops reading.
      pipeline(createReadStream(path), response, () => {});
    });
  }
  return routes.set("/offering.json", (response) => send(response, "offering.json", JSON.stringify(offering())));
}

function answer(request: IncomingMessage, response: ServerResponse, routes: ReadonlyMap<string, Route>): void {
  const refuse = (status: number, reason: string, headers = {}): void => {
    response.writeHead(status, { ...HEADERS, ...headers, "Content-Type": "text/plain; charset=utf-8" });
    response.end(`${reason}\n`);
  };
  // Another site can point its own name at this machine. The browser then still sends that name.
  const host = /^(?:127\.0\.0\.1|localhost)(?::(\d+))?$/i.exec(request.headers.host ?? "");
  if (!host || Number(host[1] ?? 80) !== request.socket.localPort) {
    return refuse(403, `The workbench answers only at http://${LOOPBACK}:${request.socket.localPort}/`);
  }
  if (request.method !== "GET" && request.method !== "HEAD") {
    return refuse(405, "The workbench only hands out files.", { Allow: "GET, HEAD" });
  }
  const route = routes.get(request.url!.split("?", 1)[0]);
  if (!route) return refuse(404, "There is no such page.");
  try {
    route(response);
  } catch {
    refuse(500, "The workbench's own files cannot be read.");
  }
}

/** Port 0 is any free one. It fails with the system's error if the port cannot be had. */
export async function serve(site: Site, port: number): Promise<Server> {
  const routes = routesOf(site);
  const server = createServer((request, response) => answer(request, response, routes));
  await once(server.listen(port, LOOPBACK), "listening");
  return server;
}

export const addressOf = (server: Server): string => `http://${LOOPBACK}:${(server.address() as AddressInfo).port}/`;
