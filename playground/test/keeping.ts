import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { ADDRESS, Visitor, visit } from "./browser";

const FIXTURE: { link: string; storage: Record<string, string> } = JSON.parse(
  readFileSync("../tests/fixtures/playground-1.json", "utf8"),
);
const DRAFTS = "optgroup[label='Your drafts'] option";

visit("the fixture's link and drafts open whole, and a link does not run by itself", async (visitor) => {
  const { page } = visitor;
  await page.evaluate(
    (storage) => Object.assign(localStorage, storage, { "ubasic-draft-1:junk": "{" }) && 0,
    FIXTURE.storage,
  );
  await page.reload();
  await visitor.sees(".cm-line", '10 print "später"');
  await page.selectOption("#programs", "1-2");
  await visitor.sees(".cm-line", '10 PRINT "älter"');
  assert.equal(await page.inputValue("#dialect"), "tiny");

  await page.goto(ADDRESS + FIXTURE.link);
  await visitor.sees(".cm-line", '\' Grüße 😀|print "~~~???>>>"; 6 * 7|');
  await visitor.sees("#status", /^Ready/);
  await visitor.press("Link");
  assert.equal(page.url(), ADDRESS + FIXTURE.link);
});

visit("a draft survives a reload, an example and a link", async (visitor) => {
  const { page } = visitor;
  await visitor.type("10 PRINT 1", "tiny");
  await page.reload();
  await visitor.sees(".cm-line", "10 PRINT 1");
  assert.equal(await page.inputValue("#dialect"), "tiny");

  await page.selectOption("#programs", "Two waves");
  await page.reload();
  await visitor.sees(".cm-line", /^10 ' Operators/);
  await page.goto(ADDRESS + FIXTURE.link);
  await visitor.sees(".cm-line", /Grüße/);
  await visitor.type("print 2");
  await page.reload();
  await visitor.sees(".cm-line", "print 2");
  await visitor.sees(DRAFTS, /print 2\|.*10 PRINT 1$/);
});

visit("two tabs do not overwrite each other", async (first) => {
  await first.type("print 0");
  const second = new Visitor(await first.page.context().newPage());
  await second.page.goto(ADDRESS);
  await second.sees(".cm-line", "print 0");
  await second.type("print 2");
  await first.page.waitForFunction(() => Object.values(localStorage).some((draft) => draft.includes("print 2")));
  await first.type("print 1");
  await first.sees(DRAFTS, /print 1\|.*print 2$/);
});

visit(
  "a link is copied, and one that is cut short says so",
  async (visitor) => {
    const { page } = visitor;
    await visitor.type("10 print 5", "pahl");
    await visitor.press("Link");
    await visitor.sees("#status", "A link to this program is copied.");
    const link = await page.evaluate(() => navigator.clipboard.readText());
    await page.evaluate(() => localStorage.clear());
    const other = new Visitor(await page.context().newPage());
    await other.page.goto(link);
    await other.sees(".cm-line", "10 print 5");
    assert.equal(await other.page.inputValue("#dialect"), "pahl");
    for (const damaged of [link.slice(0, -2), link.replace("text=", "text=%"), `${ADDRESS}#text=_w&dialect=tiny`]) {
      await other.page.goto("about:blank");
      await other.page.goto(damaged);
      await other.sees("#status", "The program in this link is damaged or cut short.");
    }
  },
  { permissions: ["clipboard-read", "clipboard-write"] },
);

visit("a storage that takes nothing is told of", async (visitor) => {
  await visitor.page.evaluate(() => {
    for (let size = 1 << 22; size >= 1; size >>= 1) {
      try {
        for (;;) localStorage.setItem(`other ${localStorage.length}`, "x".repeat(size));
      } catch {}
    }
  });
  await visitor.type("print 1");
  await visitor.sees("#status", /does not keep your draft/);
});

visit("the page works as a plain file", async (visitor) => {
  await visitor.page.goto(pathToFileURL("dist/index.html").href);
  await visitor.run("print 6 * 7");
  await visitor.sees("#output", "42\n");
});
