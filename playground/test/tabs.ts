// Several tabs share one storage.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { visit } from "./browser";
import { Visitor } from "./visitor";

visit("a tab keeps its program when another one writes over it", async (first) => {
  await first.type('print "first"');
  const second = await first.openTab();
  await second.has('print "first"');
  await second.type('print "second"');
  for (const [visitor, text] of [
    [first, 'print "first"'],
    [second, 'print "second"'],
  ] as const) {
    await visitor.page.reload();
    await visitor.has(text);
    await visitor.keeps('print "first"', 'print "second"');
  }
});

visit("a tab's program is stored anew as soon as another tab changes its draft", async (first) => {
  await first.type("print 1");
  const second = await first.openTab();
  await second.append("2");
  await second.keeps("print 1", "print 12");
  await first.append("3");
  await second.append("4");
  await first.append("5");
  await second.keeps("print 135", "print 124");
  await second.finds(() => second.titles(), ["print 135", "print 124"]);
});

visit("a tab that was away while its draft was changed has its program again", async (first) => {
  await first.type("print 1");
  await first.page.goto("about:blank");
  const second = await first.openTab();
  await second.append("2");
  await second.keeps("print 12");
  await first.page.goto(first.address);
  await first.has("print 1");
  await first.keeps("print 1", "print 12");
});

visit("a duplicated tab goes its own way", async (first) => {
  await first.type("print 1");
  await first.type("print 2");
  await first.choose("print 1");
  // A window that a page opens gets a copy of its session's storage, as a duplicate does.
  const [page] = await Promise.all([
    first.page.context().waitForEvent("page"),
    first.page.evaluate(() => void open(location.href)),
  ]);
  const twin = new Visitor(page, first.address);
  await twin.has("print 1");
  await twin.append("3");
  await first.append("4");
  await twin.keeps("print 2", "print 13", "print 14");
});

visit("a draft that is deleted in another tab comes back only when its own is used", async (first) => {
  await first.type("print 1");
  const second = await first.openTab();
  await second.press("Delete");
  await second.type("print 2");
  await first.finds(() => first.titles(), ["print 1", "print 2"]);
  await second.keeps("print 2");
  await first.page.selectOption("#programs", "A tree");
  await second.keeps("print 1", "print 2");
});

visit("the fixture of a tab opens whole", async (visitor) => {
  const stored: Record<string, string> = JSON.parse(readFileSync("../tests/fixtures/playground-tab-1.json", "utf8"));
  await visitor.page.addInitScript((stored) => void Object.assign(sessionStorage, stored), stored);
  await visitor.page.reload();
  await visitor.has('10 PRINT "geöffnet"');
  assert.equal(await visitor.page.inputValue("#dialect"), "tiny");
  await visitor.keeps('10 PRINT "geöffnet"', 'print "😀"');
});
