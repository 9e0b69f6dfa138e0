import { readFileSync } from "node:fs";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { derivant, folderWith } from "../support/cli.js";
import {
  builtApp,
  button,
  choose,
  CHROMIUM,
  heading,
  launch,
  listing,
  PATIENCE,
  rows,
  saved,
  select,
  served,
  type,
  visit,
} from "./browser.js";

if (!CHROMIUM)
  process.stderr.write("Skipped: the workbench's tests in a browser. Put chromium on PATH, or set CHROMIUM.\n");

const TO_KMP = [
  "stack-to-recursion",
  "tail-call-elimination",
  "inlining",
  "loop-flattening",
  "simplification",
  "goto-elimination",
  "procedure-to-function",
  "tabulation",
];
const ALGORITHM_1 = readFileSync("examples/algorithm1.alg", "utf8");
const KMP_FILES = { "kmp.steps": `from "algorithm1.alg"\nsearch\n`, "algorithm1.alg": ALGORITHM_1 };
const SUM = "algorithm sum(n);\nbegin\n  s := 0;\n  for i := 1 to n do s := s + i * 2;\n  return s\nend\n";

const eventually = (value) => expect.poll(value, { timeout: PATIENCE });

describe.skipIf(!CHROMIUM)("the workbench in Chromium", () => {
  let [built, browser] = [];
  beforeAll(async () => void ([built, browser] = await Promise.all([builtApp(), launch()])));
  afterAll(async () => {
    await browser?.close();
    built?.remove();
  });

  /** As `derivant explore` on the first of the files. No test may see an error or a request to another address. */
  async function explore(files = {}, options = {}) {
    const site = await served(built.app, Object.keys(files)[0], folderWith(files));
    const { page, mishaps } = await visit(browser, site.address, options);
    onTestFinished(async () => {
      await page.context().close();
      site.stop();
      expect(mishaps).toEqual([]);
    });
    return page;
  }

  const alert = (page, text) => page.getByRole("alert").filter({ hasText: text }).waitFor();
  /** Until then the list may still move. */
  const allTried = (page) => page.locator('.rules[aria-busy="false"]').waitFor();
  const applyFirst = async (page, rule) => {
    await allTried(page);
    await button(page, new RegExp(`^Apply ${rule}`))
      .first()
      .click();
  };

  test("clicks from Algorithm 1 to KMP, and saves a script and a record that the command repeats", async () => {
    const page = await explore();
    await select(page, "S := empty");
    await allTried(page);
    await button(page, "Preview stack-to-recursion at S").click();
    await page.getByLabel("The preview").waitFor();
    expect(await listing(page, "The preview")).toContain("procedure R");
    await button(page, "Take this step").click();
    for (const [i, rule] of TO_KMP.entries()) {
      if (i > 0) await applyFirst(page, rule === "inlining" ? "inlining at R" : rule);
      await heading(page, new RegExp(`^Step ${i + 1} ${rule}.* proved$`));
    }
    const kmp = await listing(page);
    expect(kmp).not.toMatch(/\b(stack|procedure|function|goto)\b/);
    expect(await page.getByLabel("Evidence").locator("li .proved").count()).toBeGreaterThan(2);

    await button(page, "Cost").click();
    await page.getByRole("row", { name: /8 tabulation n² → n / }).waitFor();
    expect(await page.locator(".plot polyline").count()).toBe(9);

    const [source, script, record] = [
      await saved(page, "Source"),
      await saved(page, "Script"),
      await saved(page, "Record"),
    ];
    expect(source).toEqual({ name: "algorithm1.alg", text: ALGORITHM_1 });
    const files = Object.fromEntries([source, script, record].map(({ name, text }) => [name, text]));
    const { stdout } = await derivant(["derive", script.name, "--json"], { files });
    expect(stdout).toBe(record.text);
    expect(JSON.parse(stdout).steps[8].program).toBe(kmp);
    expect((await derivant(["replay", record.name], { files })).status).toBe(0);
  });

  test("branches, undoes and finds the work after a reload, by keyboard alone", async () => {
    const page = await explore();
    const press = async (...keys) => {
      for (const key of keys) await page.keyboard.press(key);
    };
    await press("t", "s");
    await heading(page, /^Step 8/);
    await press("t", "Home", "ArrowRight", "j", "k");
    await heading(page, /^Step 1/);
    await allTried(page);
    await press("a", "Tab", "Tab", "Enter", "Control+Enter");
    await heading(page, /^Step 2 procedure-to-function/);
    const branched = ["algorithm1.alg", TO_KMP[0], "procedure-to-function", ...TO_KMP.slice(1)];
    expect(await rows(page)).toEqual(branched);

    await press("Control+z");
    await eventually(() => rows(page)).toEqual(["algorithm1.alg", ...TO_KMP]);
    await press("Control+Shift+z");
    await eventually(() => rows(page)).toEqual(branched);

    await page.reload();
    await heading(page, /^Step 2 procedure-to-function/);
    expect(await rows(page)).toEqual(branched);
    await press("t", "ArrowDown", "Delete");
    await eventually(() => rows(page)).toEqual(branched.slice(0, 3));

    await heading(page, /^Step 1/);
    await press("c", "Control+End", "ArrowUp", "End");
    await page.getByRole("heading", { name: "Rules for m", exact: true }).waitFor();
    await press("w");
    await page.getByRole("heading", { name: "Rules for j > m" }).waitFor();
    await press("r");
    await type(page, "by", "m < j");
    await press("Control+Enter");
    await heading(page, /^Step 2 replacement/);
    expect(await listing(page)).toContain("return m < j");
  });

  test("shows the counterexample to a wrong replacement, runs it, and keeps what was typed", async () => {
    const page = await explore(KMP_FILES);
    await select(page, "j := F[j]");
    await allTried(page);
    await page.getByText(/others do not fit/).click();
    await page.getByText("this is not a stack").waitFor();
    await button(page, "replacement").click();
    await type(page, "by", "j := := 1");
    await button(page, "Check and preview").click();
    await page.getByLabel("by", { exact: true }).locator(".cm-lintRange-error").waitFor();
    await type(page, "by", "j := 1");
    await button(page, "Take this step").click();
    // The least text in which a match begins inside a failed one.
    await alert(page, /p=aab t=aaab|p=bba t=bbba/);
    await button(page, "Run the counterexample").click();
    await page.getByText("Step 8 returns true").waitFor();
    await page.getByText("The rejected program returns false").waitFor();

    await page.getByRole("treeitem").first().click();
    await page.getByRole("treeitem").last().click();
    await page.reload();
    await select(page, "j := F[j]");
    await allTried(page);
    await button(page, "replacement").click();
    await page.getByLabel("by", { exact: true }).waitFor();
    expect(await listing(page, /^by$/)).toBe("j := 1\n");
    expect(await rows(page)).toEqual(["algorithm1.alg", ...TO_KMP]);
  });

  test("shows the pattern sliding, the table filling, the calls and the stack", async () => {
    const page = await explore(KMP_FILES);
    const figure = (caption) => page.locator("figure", { hasText: caption });
    const moveTo = (moment) => page.getByLabel("Moment of the run").fill(String(moment));
    await button(page, "Run").click();
    await page.getByLabel("Input p").fill("ababc");
    await page.getByLabel("Input t").fill("abababc");
    await eventually(() => figure("p under t").locator(".fixed").textContent()).toBe("abababc");
    // One more than the borders of a, ab, aba and abab.
    expect(await figure("Table F").locator("td").allTextContents()).toEqual(["1", "1", "2", "3"]);
    expect(await figure("p under t").locator(".fixed + .row").getAttribute("style")).toContain("--shift: 2");
    await moveTo(3);
    await eventually(() => figure("Table F").locator("td").allTextContents()).toEqual(["1", "", "", ""]);

    await page.getByRole("treeitem").nth(1).click();
    await figure("Table F").waitFor({ state: "detached" });
    await moveTo(3);
    await figure("Calls").getByText("R('a')").waitFor();
    await page.getByRole("treeitem").first().click();
    await figure("Stack S").waitFor();
    await button(page, "Play").click();
    await figure("Stack S").getByText("'c'").waitFor();
  });

  test("marks an error in place, proves with Z3, and keeps users' text as text", async () => {
    const markup = '<img src=x onerror="alert(1)">';
    const page = await explore({ "sum.alg": SUM.replace("s := 0", "s = 0") });
    await alert(page, "compares and does not assign");
    expect(await page.locator(".cm-lintRange-error").textContent()).toBe("=");
    await type(page, "The current program", `// ${markup}\n${SUM}`);
    await select(page, "i * 2");
    await allTried(page);
    await button(page, "replacement").click();
    await type(page, "by", "i + i");
    await button(page, "Take this step").click();
    await heading(page, /^Step 1 replacement.* proved$/);
    expect(await page.getByLabel("Evidence").textContent()).toContain("z3");

    await page.getByText("Title and notes").click();
    await page.getByLabel("Title").fill(markup);
    await page.getByLabel("Notes").fill(`\`${markup}\``);
    await page.locator(".prose code", { hasText: markup }).waitFor();
    expect(await page.locator("main img, nav img").count()).toBe(0);
    expect((await saved(page, "Script")).text).toContain(`# ${markup}\n`);
    const report = await saved(page, "HTML");
    expect(report.text).toContain("onerror");
    expect(report.text).not.toContain("<img");
  });

  test("opens files beside the work, and a broken one loses nothing", async () => {
    const page = await explore({ "sum.alg": SUM });
    await choose(page, { "a.steps": 'from "absent.alg"' });
    await alert(page, "needs absent.alg");
    await choose(page, { "a.json": "{ not JSON" });
    await alert(page, "Opening a.json failed");
    await choose(page, { "a.alg": Buffer.from([0xff, 0xfe, 0x00, 0xd8]) });
    await alert(page, "not valid UTF-16");
    expect(await rows(page)).toEqual(["sum.alg"]);

    const script = 'from "../my.alg"\r\nstack-to-recursion S\r\ntabulation S\r\n';
    await choose(page, { "my.alg": `\ufeff${ALGORITHM_1.replaceAll("\n", "\r\n")}`, "my.steps": script });
    await alert(page, "my.steps:3");
    expect(await rows(page)).toEqual(["sum.alg", "my.alg", "stack-to-recursion"]);

    const { stdout } = await derivant(["derive", "examples/fibonacci.alg", "--json"]);
    const record = JSON.parse(stdout);
    record.steps[1].program = "algorithm fibonacci(n); return n";
    await choose(page, { "changed.json": JSON.stringify(record) });
    await alert(page, /step 1 \(.*\) fails/);
    await heading(page, "Source fibonacci.alg");
    await choose(page, { "fibonacci.json": stdout });
    await heading(page, new RegExp(`^Step ${record.steps.length - 1} `));

    await button(page, "hanoi.alg").click();
    await heading(page, "Source hanoi.alg");
    expect(await rows(page)).toEqual(["sum.alg", "my.alg", "fibonacci.alg", "hanoi.alg"]);
  });

  test("a proved step does not hide an assumption before it", async () => {
    const script = 'from "sum.alg"\nassume annotation `return s` before `assert s mod 7 ≠ 1`\nrenaming s to total';
    const page = await explore({ "sum.steps": script, "sum.alg": SUM });
    await heading(page, /^Step 2 renaming.* proved$/);
    await page.getByText("An earlier step is only assumed").waitFor();
    expect((await saved(page, "Script")).text).toContain("\nassume annotation");
  });

  test("cancels long work, and goes on", async () => {
    const page = await explore({ "sum.alg": SUM });
    await choose(page, {
      "long.steps": `from "sum.alg"\n${"replacement `return _` by `s := s + 0; _`\n".repeat(900)}`,
    });
    await page.locator(".job .activity", { hasText: /step|Z3/ }).waitFor();
    await button(page, "Cancel").click();
    await page.locator(".job").waitFor({ state: "detached" });
    expect(await rows(page)).toEqual(["sum.alg"]);
    await button(page, "Search from here").click();
    await alert(page, "no better program");
  });

  test("fits a narrow screen in every view", async () => {
    const page = await explore(KMP_FILES, { viewport: { width: 360, height: 720 }, colorScheme: "dark" });
    for (const [view, part] of Object.entries({ Run: ".sliding", Cost: ".plot svg", Step: ".offers li" })) {
      await button(page, view).click();
      await page.locator(part).first().waitFor();
      const overflow = await page.evaluate(() =>
        [...document.querySelectorAll("html, main > div, .card, .cm-scroller")].map(
          (box) => box.scrollWidth - box.clientWidth,
        ),
      );
      expect(Math.max(...overflow), view).toBe(0);
    }
  });
});
