import { spawn } from "node:child_process";
import { once } from "node:events";
import { rmSync, writeFileSync } from "node:fs";
import { request } from "node:http";
import { join } from "node:path";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { derivant, folderWith, ROOT } from "../support/cli.js";
import { builtApp, served } from "./browser.js";

let built;
beforeAll(async () => void (built = await builtApp()));
afterAll(() => built.remove());

const PROGRAM = "algorithm twice(n); return n * 2";

async function start(file?: string, cwd?: string) {
  const site = await served(built.app, file, cwd);
  onTestFinished(site.stop);
  return site;
}

/** Unlike `fetch`, this sends the path and the Host header as they are given. */
async function ask(address: string, path: string, options = {}) {
  const [response] = await once(request(address, { path, ...options }).end(), "response");
  const body = Buffer.concat(await response.toArray()).toString();
  return { status: response.statusCode, headers: response.headers, body };
}

const offered = async (address) => JSON.parse((await ask(address, "/offering.json")).body);

test("it listens on loopback only", async () => {
  expect((await start()).server.address().address).toBe("127.0.0.1");
});

test("the page is isolated, and may neither evaluate code nor reach another site", async () => {
  const { address } = await start();
  const { status, headers, body } = await ask(address, "/");
  expect(status).toBe(200);
  expect(headers["cross-origin-opener-policy"]).toBe("same-origin");
  expect(headers["cross-origin-embedder-policy"]).toBe("require-corp");
  const policy = headers["content-security-policy"];
  expect(policy).toContain("default-src 'none'");
  expect(policy).toContain("script-src 'self';");
  expect(policy).not.toMatch(/https?:|\*/);
  const [, nonce] = /'nonce-(\w+)'/.exec(policy);
  expect(body).toContain(nonce);
  expect((await ask(address, "/")).body).not.toContain(nonce);
  expect((await ask(address, "/worker.js")).headers["content-security-policy"]).toContain("connect-src 'self'");
});

test("it answers only to its own name and port", async () => {
  const { address } = await start();
  const { port } = new URL(address);
  const statusFor = async (host) => (await ask(address, "/offering.json", { headers: { host } })).status;
  expect(await statusFor(`localhost:${port}`)).toBe(200);
  for (const host of [
    `other.test:${port}`,
    `127.0.0.1.other.test:${port}`,
    `a.localhost:${port}`,
    "localhost:1",
    "localhost",
  ]) {
    expect(await statusFor(host), host).toBe(403);
  }
});

test("it hands out no file by its path, and takes none in", async () => {
  const { address } = await start("a.alg", folderWith({ "a.alg": PROGRAM, "other.alg": PROGRAM }));
  for (const path of ["/a.alg", "/other.alg", "/../package.json", "/%2e%2e/package.json", "//page.js", "/%"]) {
    expect((await ask(address, path)).status, path).toBe(404);
  }
  expect((await ask(address, "/offering.json", { method: "PUT" })).status).toBe(405);
});

test("a script comes with the files that it names, and no others", async () => {
  const files = { "a.steps": 'from "a.alg"\nexpect "b.alg"', "a.alg": PROGRAM, "b.alg": PROGRAM, "other.alg": PROGRAM };
  const { address } = await start("a.steps", folderWith(files));
  const offering = await offered(address);
  expect(offering.files.map(({ name }) => name)).toEqual(["a.steps", "a.alg", "b.alg"]);
  expect(offering.examples.map(({ name }) => name)).toContain("algorithm1.alg");
  expect(offering.examples.map(({ name }) => name)).not.toContain("own-rules.steps");
});

test("the stamp changes with the file, and a file that has gone is told", async () => {
  const folder = folderWith({ "a.alg": PROGRAM });
  const { address } = await start("a.alg", folder);
  const { stamp } = await offered(address);
  expect((await offered(address)).stamp).toBe(stamp);
  writeFileSync(join(folder, "a.alg"), "algorithm broken");
  expect((await offered(address)).stamp).not.toBe(stamp);
  rmSync(join(folder, "a.alg"));
  expect((await offered(address)).failure).toContain("cannot read a.alg");
});

test("a missing file, a broken script and a port in use give status 2", async () => {
  const { port } = new URL((await start()).address);
  const failure = async (args, files = {}) => {
    const { status, stderr } = await derivant(["explore", "--no-open", ...args], { files });
    expect(status).toBe(2);
    return stderr;
  };
  expect(await failure(["absent.alg"])).toContain("cannot read absent.alg");
  expect(await failure(["a.steps"], { "a.steps": "inlining" })).toContain("a.steps:1:1");
  expect(await failure(["--port", port])).toContain(`port ${port} is in use`);
  expect(await failure(["--port", "70000"])).toContain("from 0 to 65535");
});

test("the built command prints its address and serves the app with Z3", async () => {
  const args = ["dist/cli/derivant.cjs", "explore", "examples/hanoi.alg", "--port", "0", "--no-open"];
  const child = spawn(process.execPath, args, { cwd: ROOT, stdio: ["ignore", "pipe", "ignore"] });
  onTestFinished(() => void child.kill());
  const address = String((await Promise.race([once(child.stdout, "data"), once(child, "close")]))[0]).trim();
  expect(address).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/$/);
  expect((await offered(address)).files[0].name).toBe("examples/hanoi.alg");
  expect((await ask(address, "/z3-built.wasm")).body.slice(0, 4)).toBe("\0asm");
});
