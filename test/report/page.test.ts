import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { useBrowser } from "../support/browser.js";
import { cli, lacks, ROOT, scratch } from "../support/cli.js";

const PHONE = { viewport: { width: 360, height: 700 }, colorScheme: "dark" };
const HOSTILE = `<img src=x onerror=alert(1)>"'&amp;\\N\x1b[31m`;

describe.skipIf(lacks("chromium"))("the report in Chromium", () => {
  const open = useBrowser();
  const report = (args, options, files) => {
    const cwd = scratch(files);
    expect(cli(["verify", ...args, "--report", "page.html"], { cwd }).status).toBeLessThan(2);
    return open(join(cwd, "page.html"), options);
  };
  const fitsItsWindow = (page) =>
    page.evaluate("document.documentElement.scrollWidth <= innerWidth");

  test.each(["abp", "mesi", "semaphore", "arbiter"])("of %s says why it is safe", async (name) => {
    const page = await report([name], PHONE);
    expect(await page.textContent("h1")).toMatch(/ safe$/);
    expect(await page.locator("h2").allTextContents()).toEqual(
      expect.arrayContaining(["Why it is safe", "What never runs"]),
    );
    expect(await page.locator("summary").allTextContents()).toEqual([
      expect.stringContaining("countermodel"),
      expect.stringContaining("theory"),
      "The input",
    ]);
    expect(await fitsItsWindow(page)).toBe(true);
  });

  test.each([
    ["abp-any-ack", 4],
    ["illinois-silent-write", 4],
    ["philosophers", 5],
    ["pacemaker", 7],
  ])("of %s steps through its trace", async (name, length) => {
    // A tenth of the timeout may go to shortening an invariant.
    const page = await report([name, "--timeout", "20"], PHONE);
    const player = page.locator(".player").first();
    await player.getByLabel("Next step").focus();
    for (let step = 1; step <= length; step++) {
      await page.keyboard.press("ArrowRight");
      expect(await player.locator("output").textContent()).toContain(`Step ${step} of ${length}`);
      expect(await player.locator(".row.on").getAttribute("data-step")).toBe(String(step));
    }
    expect(await player.locator(".node.on").count()).toBeGreaterThan(0);
    await page.keyboard.press("Home");
    expect(await player.locator("output").textContent()).toBe("At the start");
    expect(await fitsItsWindow(page)).toBe(true);
  });

  test("has its diagrams and channels follow the trace", async () => {
    const page = await report(["disconnect"]);
    await page.locator('.row[data-step="2"] rect').click({ position: { x: 5, y: 5 } });
    expect(
      await page
        .locator(".node.on text, .edge.on text")
        .allTextContents()
        .then((texts) => texts.map((text) => text.trim()).sort()),
    ).toEqual(["dropped", "free", "hang_up", "offline"]);
    expect(await page.locator(".state td").first().textContent()).toBe("[open, close]");
  });

  test("of a theory has its unused clauses and its model", async () => {
    const page = await report([join(ROOT, "examples/abp-printed.in"), "--timeout", "250"]);
    expect(await page.textContent("main")).toMatch(/never used[^]*The domain has/);
  });

  test("shows a hostile name and comment as text", async () => {
    const text = `// </script></pre>${HOSTILE}\nsystem t process P { states a, b go: a -> b } never there: P.b`;
    const page = await report([`${HOSTILE}.fcm`], undefined, { [`${HOSTILE}.fcm`]: text });
    const spelt = HOSTILE.replace("\x1b", "\\x1b");
    expect([
      await page.textContent("code"),
      await page.locator("pre").last().textContent(),
    ]).toEqual([`${spelt}.fcm`, text.replace(HOSTILE, spelt)]);
    expect(await page.locator("img, script").count()).toBe(1);
  });
});

test.each([
  "verify",
  "verify --explain",
  "verify --json",
  "cover",
  "show",
  "export",
  "export --format tptp",
  "export --format smtlib",
])("%s lets no escape through", (command) => {
  const name = `${HOSTILE}.spec`;
  const cwd = scratch({
    [name]: `# </script>${HOSTILE}\nvars a rules a >= 5 -> a' = a - 9; init a = 1 target a >= 1`,
    "t.fcm": `// ${HOSTILE}\nsystem t never no: false`,
  });
  const outputs = [name, "t.fcm"].map((file) =>
    cli([...command.split(" "), file, ...(command === "verify" ? ["--trace", "t.json"] : [])], {
      cwd,
    }),
  );
  expect(outputs.map(({ status }) => status < 2)).toEqual([true, true]);
  expect(
    outputs.map(({ stdout, stderr }) => stdout + stderr).join("") +
      (command === "verify" ? readFileSync(join(cwd, "t.json"), "utf8") : ""),
  ).not.toContain("\x1b");
});
