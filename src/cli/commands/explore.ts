import { spawn } from "node:child_process";
import { once } from "node:events";
import type { Server } from "node:http";
import type { Command } from "commander";
import { InputError } from "../../syntax/errors.js";
import type { Context } from "../context.js";
import { offeringOf } from "../offering.js";
import { showExamples, wholeNumber } from "../options.js";
import { addressOf, serve, type Site } from "../server.js";

interface Options {
  readonly port?: number;
  readonly open: boolean;
}

/** A browser keeps the work by address, so the port is the same each time. */
const USUAL_PORT = 1977;

const UNAVAILABLE: Readonly<Record<string, string>> = { EADDRINUSE: "is in use", EACCES: "is not open to this user" };

async function listen(site: Site, port: number | undefined, context: Context): Promise<Server> {
  try {
    return await serve(site, port ?? USUAL_PORT);
  } catch (error) {
    const cause = UNAVAILABLE[(error as NodeJS.ErrnoException).code ?? ""];
    if (!cause) throw error;
    if (port !== undefined) throw new InputError(`port ${port} ${cause}`, undefined, "give another, or 0 for any");
    context.tell(`derivant: port ${USUAL_PORT} ${cause}; work that the browser keeps for it will not be seen here`);
    return serve(site, 0);
  }
}

function openBrowser(address: string, context: Context): void {
  const usual = process.platform === "darwin" ? "open" : process.platform === "win32" ? "explorer" : "xdg-open";
  spawn(context.io.env.BROWSER || usual, [address], { stdio: "ignore", detached: true })
    .on("error", () => context.tell("derivant: no browser could be started; open the address in one"))
    .unref();
}

export function define(command: Command, context: Context): void {
  command
    .argument("[file]", "a program, a .steps script or a record to start with")
    .option("--port <n>", `the port on 127.0.0.1; 0 is any free one (default: ${USUAL_PORT})`, wholeNumber(0, 65_535))
    .option("--no-open", "print the address, and start no browser")
    .action(async (file: string | undefined, { port, open }: Options) => {
      const server = await listen({ offering: offeringOf(file, context) }, port, context);
      context.print(`${addressOf(server)}\n`);
      context.tell("derivant: the workbench is at this address; Ctrl-C stops it");
      if (open) openBrowser(addressOf(server), context);
      await once(server, "close");
    });
  showExamples(command, {
    "take up the work where it was left": "explore",
    "start from Bird's stack matcher": "explore examples/algorithm1.alg",
    "step through a script, in a browser of your choice": "explore kmp.steps --port 8080 --no-open",
  });
}
