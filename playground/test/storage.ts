// A storage that is full, forbidden, damaged or crowded.

import assert from "node:assert/strict";
import { visit } from "./browser";
import type { Visitor } from "./visitor";

const WARNING = "[role=alert]:visible";

function fillStorage({ page }: Visitor) {
  return page.evaluate(() => {
    const last = "other";
    localStorage.setItem(last, "");
    for (let size = 1 << 22; size >= 1; size >>= 1) {
      try {
        for (;;) localStorage.setItem(`other ${localStorage.length}`, "x".repeat(size));
      } catch {}
    }
    try {
      for (;;) localStorage.setItem(last, `${localStorage.getItem(last)}x`);
    } catch {}
  });
}

visit("what a full storage refuses stays in the tab, with a warning, until there is room", async (visitor) => {
  const { page } = visitor;
  const old = `print "${"old".repeat(40)}"`;
  await visitor.type(old);
  await fillStorage(visitor);
  await visitor.run("print 1");
  await visitor.sees("#status", "Finished.");
  await visitor.sees(WARNING, /Not saved/);
  await visitor.keeps(old);

  await page.selectOption("#programs", "A tree");
  await page.reload();
  await visitor.sees(WARNING, /Not saved/);
  await visitor.choose("Not saved: print 1");
  await visitor.append("2");

  await visitor.choose("oldold");
  await visitor.press("Delete");
  await visitor.keeps("print 12");
  await visitor.sees(WARNING, "");
});

visit("a change that does not fit leaves the stored draft as it was", async (visitor) => {
  await visitor.type("print 1");
  await fillStorage(visitor);
  await visitor.append("0".repeat(20));
  await visitor.sees(WARNING, /Not saved/);
  await visitor.keeps("print 1");
  await visitor.page.evaluate(() => localStorage.removeItem("other 2"));
  await visitor.append("1");
  await visitor.keeps("print 1", `print 1${"0".repeat(20)}1`);
  await visitor.sees(WARNING, "");
});

visit("with a forbidden storage the page works, and objects to being closed", async (visitor) => {
  const { page } = visitor;
  const objects = () => page.evaluate(() => !dispatchEvent(new Event("beforeunload", { cancelable: true })));
  await page.addInitScript(`for (const name of ["localStorage", "sessionStorage"]) {
    Object.defineProperty(window, name, { get() { throw new DOMException("forbidden", "SecurityError"); } });
  }`);
  await page.reload();
  assert.equal(await objects(), false);
  await visitor.run("print 6 * 7");
  await visitor.sees("#output", "42\n");
  await visitor.sees(WARNING, /Not saved/);
  await page.selectOption("#programs", "A tree");
  await visitor.choose("print 6 * 7");
  await visitor.has("print 6 * 7");
  assert.equal(await objects(), true);
});

visit("damaged drafts open if they have a text, and are left alone if not", async (visitor) => {
  const { page } = visitor;
  const unreadable = { "ubasic-draft-1:a": '{"text": "print', "ubasic-draft-1:b": "null", "ubasic-draft-1:c": "[]" };
  const damaged = { ...unreadable, "ubasic-draft-1:new": '{"dialect": 7, "text": "print 1", "time": 1e99}' };
  await page.addInitScript((damaged) => {
    Object.assign(localStorage, damaged);
    sessionStorage.setItem("ubasic-tab-1", '{"shown": 1}');
  }, damaged);
  await page.reload();
  await visitor.has("print 1");
  await visitor.append("2");
  assert.deepEqual(await visitor.titles(), ["print 12"]);
  const left = await page.evaluate((keys) => keys.map((key) => localStorage.getItem(key)), Object.keys(unreadable));
  assert.deepEqual(left, Object.values(unreadable));
});

visit("no draft makes way for another", async (visitor) => {
  const texts = Array.from({ length: 300 }, (_, number) => `print ${number}`);
  await visitor.page.evaluate((texts) => {
    for (const [time, text] of texts.entries()) {
      localStorage.setItem(`ubasic-draft-1:${time}`, JSON.stringify({ dialect: "modern", text, time }));
    }
  }, texts);
  await visitor.type('print "new"');
  await visitor.keeps(...texts, 'print "new"');
  assert.equal((await visitor.titles()).length, 301);
});
