import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { ADDRESS, DOWNLOADS, visit } from "./browser";

const FIXTURE: { link: string; storage: Record<string, string> } = JSON.parse(
  readFileSync("../tests/fixtures/playground-1.json", "utf8"),
);

const TREES = /^' Each branch/;
/** Long enough that erasing most of it is no mere correction. */
const LONG = 'print "the first line"\nprint "the second line"\nprint 3';

visit("the fixture's link and drafts open whole, and a link does not run by itself", async (visitor) => {
  const { page } = visitor;
  await page.evaluate(
    (storage) => Object.assign(localStorage, storage, { "ubasic-draft-1:junk": "{" }) && 0,
    FIXTURE.storage,
  );
  await page.evaluate(() => sessionStorage.clear());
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
  await visitor.keeps("print 2", "10 PRINT 1");
});

visit("a link is copied, and one that is cut short says so", async (visitor) => {
  const { page } = visitor;
  await visitor.type("10 print 5", "pahl");
  await visitor.press("Link");
  await visitor.sees("#status", "A link to this program is copied.");
  await page.focus(".cm-content");
  await page.keyboard.press("Control+a");
  const link = page.url();
  await page.keyboard.press("Control+v");
  await visitor.has(link);
  const other = await visitor.openTab(link);
  await other.has("10 print 5");
  assert.equal(await other.page.inputValue("#dialect"), "pahl");
  for (const damaged of [link.slice(0, -2), link.replace("text=", "text=%"), `${ADDRESS}#text=_w&dialect=tiny`]) {
    await other.page.goto("about:blank");
    await other.page.goto(damaged);
    await other.sees("#status", "The program in this link is damaged or cut short.");
  }
});

visit("Back leads away from a link, and the menu leads to it again", async (visitor) => {
  const { page } = visitor;
  await visitor.type("print 1");
  await page.goto(ADDRESS + FIXTURE.link);
  await visitor.sees("#programs option:checked", "Grüße 😀");
  await page.evaluate(() => history.back());
  await visitor.has("print 1");
  await page.selectOption("#programs", "link");
  await visitor.sees(".cm-line", /Grüße/);
  await visitor.keeps("print 1");
});

visit("undo never leads into another program", async (visitor) => {
  const { page } = visitor;
  await visitor.type('print "first"');
  await page.reload();
  await visitor.hits("Control+z");
  await visitor.has('print "first"');

  await page.selectOption("#programs", "new");
  await visitor.type('print "second"');
  await page.selectOption("#programs", "A tree");
  await visitor.hits("Control+z");
  await visitor.sees(".cm-line", TREES);
  await visitor.choose('print "first"');
  await visitor.hits("Control+z", "Control+z");
  await visitor.has('print "first"');
  await visitor.keeps('print "first"', 'print "second"');
});

visit("a program that is erased or written over stays, and undo leads back to it", async (visitor) => {
  const { page } = visitor;
  await visitor.type("print 1");
  await page.reload();
  await visitor.hits("Control+a", "Delete");
  await visitor.sees("#status", "The earlier text is kept among your drafts.");
  await visitor.keeps("print 1");
  await visitor.hits("Control+z");
  await visitor.append("0");
  await visitor.keeps("print 10");

  await visitor.hits("Control+a");
  await page.keyboard.type("wipe: wipe");
  await visitor.keeps("print 10", "wipe: wipe");
  await visitor.type(LONG);
  await visitor.hits("Control+z");
  await visitor.has("wipe: wipe");
  await visitor.hits("Control+y", "Control+a", "Delete");
  await page.reload();
  await visitor.has("");
  await visitor.keeps("print 10", "wipe: wipe", LONG);
});

visit("a program that is erased bit by bit stays whole, and only once", async (visitor) => {
  for (const text of [LONG, "print 1"]) {
    await visitor.page.selectOption("#programs", "new");
    await visitor.type(text);
    await visitor.hits(...Array.from(text, () => "Backspace"));
    await visitor.has("");
  }
  await visitor.keeps(LONG, "print 1");
});

visit("a large part that is erased stays, even of a far larger program", async (visitor) => {
  const [start, end] = ["print 12345678\n".repeat(20), `' ${"a remark ".repeat(15)}`];
  await visitor.type(start + end);
  await visitor.hits(...Array.from(end, () => "Backspace"));
  await visitor.has(start);
  await visitor.keeps(start + end, start);
});

visit("corrections, formatting and later visits make no further drafts", async (visitor) => {
  const { page } = visitor;
  await visitor.type("");
  await page.keyboard.type("prnt");
  await visitor.hits("Backspace", "Backspace", "Backspace", "Backspace");
  await page.keyboard.type("FOR i=1 TO 10:PRINT i*i+100:NEXT");
  await visitor.press("Format");
  await visitor.sees(".cm-line", / = 1 /);
  await visitor.hits("Control+z");
  await page.selectOption("#dialect", "classic");
  await page.close();
  const later = await visitor.openTab();
  await later.append(" i");
  await later.keeps("FOR i=1 TO 10:PRINT i*i+100:NEXT i");
  assert.equal(await later.page.inputValue("#dialect"), "classic");
});

visit("a draft is deleted only when that is confirmed", async (visitor) => {
  await visitor.type("print 1");
  await visitor.type("print 2");
  visitor.isAgreeing = false;
  await visitor.press("Delete");
  await visitor.keeps("print 1", "print 2");
  visitor.isAgreeing = true;
  await visitor.press("Delete");
  await visitor.has("print 1");
  await visitor.page.reload();
  await visitor.keeps("print 1");
  assert.deepEqual(visitor.dialogs, Array(2).fill("confirm Delete the draft “print 2” for good?"));
});

visit("drafts are named by what sets them apart", async (visitor) => {
  const names = {
    "option modern\n\n' ---------\n' * Snake *\nprint 1": "Snake",
    '#!/usr/bin/env ubasic\nOPTION MODERN: print "<b>"': 'print "<b>"',
    "10 REM Lunar lander\n20 end": "Lunar lander",
    "remainder = 1": "remainder = 1",
    "wipe\ncolor 1\nplot 1, 1": "wipe … plot 1, 1",
    "wipe\ncolor 1\nplot 2, 2": "wipe … plot 2, 2",
    [`' a${"😀".repeat(50)}`]: `a${"😀".repeat(38)}…`,
  };
  for (const text of Object.keys(names).reverse()) await visitor.type(text);
  assert.deepEqual(await visitor.titles(), Object.values(names));
});

visit("a program is downloaded with its dialect", async (visitor) => {
  const text = "' Größe / 2\nprint 1";
  await visitor.type(text);
  // Chromium tells the file's name and stores it under another. Firefox only stores it.
  const told: string[] = [];
  visitor.page.on("download", (download) => told.push(download.suggestedFilename()));
  await visitor.press("Download");
  await visitor.finds(async () => [...told, ...readdirSync(DOWNLOADS)].includes("Größe-2.bas"), true);
  const read = (name: string) => readFile(join(DOWNLOADS, name), "utf8").catch(() => "it has just been renamed");
  await visitor.finds(() => Promise.all(readdirSync(DOWNLOADS).map(read)), [`option modern\n${text}`]);
});

visit("the page works as a plain file", async (visitor) => {
  await visitor.page.goto(pathToFileURL("dist/index.html").href);
  await visitor.run("print 6 * 7");
  await visitor.sees("#output", "42\n");
});
