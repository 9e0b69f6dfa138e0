/** The workbench in a real Chromium, served from a build of its own. */
import { existsSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { chromium, type Page } from "playwright-core";
import { buildWeb } from "../../scripts/web.mjs";
import { Context } from "../../src/cli/context.js";
import { offeringOf } from "../../src/cli/offering.js";
import { addressOf, serve } from "../../src/cli/server.js";

const onPath = (name) =>
  (process.env.PATH ?? "")
    .split(delimiter)
    .map((folder) => join(folder, name))
    .find(existsSync);

export const CHROMIUM =
  process.env.CHROMIUM ?? ["chromium", "chromium-browser", "google-chrome"].map(onPath).find(Boolean);

/** Only ends a hang, and must hold on a busy machine. */
export const PATIENCE = 200_000;

export async function builtApp() {
  const app = mkdtempSync(join(tmpdir(), "derivant-web-"));
  await buildWeb(app);
  return { app, remove: () => rmSync(app, { recursive: true, force: true }) };
}

/** A server as `derivant explore FILE` starts it in that folder. */
export async function served(app: string, file?: string, cwd = process.cwd()) {
  const silent = { write() {}, isTerminal: false };
  const context = new Context({ stdout: silent, stderr: silent, readStdin: () => new Uint8Array(), cwd, env: {} });
  const server = await serve({ app, offering: offeringOf(file, context) }, 0);
  return { server, address: addressOf(server), stop: () => server.close().closeAllConnections() };
}

export const launch = () =>
  chromium.launch({ executablePath: CHROMIUM, args: ["--disable-gpu", "--disable-quic", "--disable-sync"] });

/** `mishaps` gathers errors of the page, breaches of its policy and requests to any other address. */
export async function visit(browser, address: string, options = {}) {
  const context = await browser.newContext({ viewport: { width: 1440, height: 900 }, ...options });
  context.setDefaultTimeout(PATIENCE);
  const page: Page = await context.newPage();
  const mishaps: string[] = [];
  page.on("pageerror", (error) => mishaps.push(error.message));
  page.on("console", (message) => message.type() === "error" && mishaps.push(message.text()));
  context.on(
    "request",
    (request) =>
      request
        .url()
        .replace(/^blob:/, "")
        .startsWith(address) || mishaps.push(request.url()),
  );
  await page.goto(address);
  await page.getByRole("treeitem").first().waitFor();
  return { page, mishaps };
}

export const button = (page: Page, name: string | RegExp) => page.getByRole("button", { name, exact: true });
export const heading = (page: Page, name: string | RegExp) => page.getByRole("heading", { level: 2, name }).waitFor();
export const rows = (page: Page) => page.locator('[role="treeitem"] .name').allTextContents();
export const listing = async (page: Page, label = "The current program") =>
  `${(await page.getByLabel(label).locator(".cm-line").allTextContents()).join("\n").trimEnd()}\n`;

/** Drags over the first place where the current program has this code, which lies on one line. */
export async function select(page: Page, code: string) {
  const line = page.getByLabel("The current program").locator(".cm-line", { hasText: code }).first();
  await line.scrollIntoViewIfNeeded();
  const [from, to] = await line.evaluate((element, wanted) => {
    const boxes: DOMRect[] = [];
    const walker = document.createTreeWalker(element, NodeFilter.SHOW_TEXT);
    for (let node; (node = walker.nextNode());) {
      for (let i = 0; i < node.length; i++) {
        const range = new Range();
        range.setStart(node, i);
        range.setEnd(node, i + 1);
        boxes.push(range.getBoundingClientRect());
      }
    }
    const start = element.textContent.indexOf(wanted);
    const [first, last] = [boxes[start], boxes[start + wanted.length - 1]];
    return [
      [first.left + 1, first.top + 5],
      [last.right - 1, last.top + 5],
    ];
  }, code);
  await page.mouse.move(from[0], from[1]);
  await page.mouse.down();
  await page.mouse.move(to[0], to[1], { steps: 2 });
  await page.mouse.up();
  await page.locator(".rules > div:not(.stale) .selection code", { hasText: code }).waitFor();
}

export async function type(page: Page, label: string, text: string) {
  await page.getByLabel(label, { exact: true }).focus();
  await page.keyboard.press("ControlOrMeta+a");
  await page.keyboard.insertText(text);
}

/** Saves through the dialog, and gives the file. */
export async function saved(page: Page, choice: string) {
  await button(page, "Save").click();
  const [download] = await Promise.all([
    page.waitForEvent("download"),
    button(page, new RegExp(`^${choice} `)).click(),
  ]);
  if (await page.getByRole("dialog").isVisible()) await page.keyboard.press("Escape");
  return { name: download.suggestedFilename(), text: readFileSync(await download.path(), "utf8") };
}

export const choose = (page: Page, files: Record<string, string | Uint8Array>) =>
  page
    .locator('input[type="file"]')
    .setInputFiles(
      Object.entries(files).map(([name, content]) => ({ name, mimeType: "text/plain", buffer: Buffer.from(content) })),
    );
