import assert from "node:assert/strict";
import { visit } from "./browser";

visit("mistakes are marked as they are typed, and errors of a run at their statement", async (visitor) => {
  await visitor.type('größe = 1\nprint "😀"; grösse');
  await visitor.sees(".cm-lintRange-error", "grösse");
  await visitor.press("Run");
  await visitor.sees("#status", "Line 2: error 20: unknown variable: `grösse`\nhelp: did you mean `größe`?");

  await visitor.run('10 print "😀" : led 9, 1', "classic");
  await visitor.sees("#status", /^Line 1: error 30: .*the LEDs are 0 to 7/);
  await visitor.sees(".cm-lintRange-error", "led");
  await visitor.type("10 end\n10 end", "classic");
  await visitor.sees(".cm-lintRange-error", "");
  await visitor.sees(".cm-lintRange-warning", "10");
});

visit("the colours are the compiler's", async (visitor) => {
  await visitor.type('10print"😀":fori=1to2:plot i,1:next', "classic");
  await visitor.sees(".cm-content .is-keyword", "print|for|to|next");
  await visitor.sees(".cm-content .is-host", "plot");
  await visitor.press("Format");
  await visitor.sees(".cm-line", '10 print "😀" : for i = 1 to 2 : plot i, 1 : next');
});

visit("a change ends a pause, as its place no longer holds", async (visitor) => {
  await visitor.type("a = 1\nb = 2");
  await visitor.press("Step");
  await visitor.sees("#status", "Paused in line 1.");
  await visitor.type("print 3");
  await visitor.sees("#status", /^Stopped/);
  await visitor.sees(".is-next", "");
  await visitor.press("Run");
  await visitor.sees("#output", "3\n");
});

visit("everything is in reach of the keyboard", async (visitor) => {
  const { page } = visitor;
  const reached: string[] = [];
  for (let count = 0; count < 14; count++) {
    await page.keyboard.press("Tab");
    reached.push(
      await page.evaluate(
        () => document.activeElement?.id || document.activeElement?.ariaLabel || document.activeElement?.tagName || "",
      ),
    );
  }
  assert.equal(
    reached.join(),
    "programs,dialect,run,step,stop,format,link,Program,output,Switch 0,Switch 1,Switch 2,Switch 3,SUMMARY",
  );

  await page.focus(".cm-content");
  await page.keyboard.press("Control+a");
  await page.keyboard.type("print screen_w");
  await page.keyboard.press("Control+Space");
  await visitor.sees(".cm-completionLabel", "screen_width");
  // CodeMirror heeds no key in the first moment of a list.
  await page.waitForTimeout(200);
  await page.keyboard.press("Enter");
  await page.keyboard.press("Control+Enter");
  await visitor.sees("#output", "320\n");
  await visitor.sees(".cm-line", "print screen_width");
});

visit("a completion waits for an interpreter that is slow to start", async (visitor) => {
  const { page } = visitor;
  await page.addInitScript(`{
    const post = Worker.prototype.postMessage;
    const started = new Promise((resolve) => addEventListener("started", resolve));
    Worker.prototype.postMessage = function (...message) { started.then(() => post.apply(this, message)); };
  }`);
  await page.reload();
  await visitor.type("print screen_w");
  await page.keyboard.press("Control+Space");
  // CodeMirror asks for the list a moment after the key.
  await page.waitForTimeout(300);
  await page.evaluate(() => dispatchEvent(new Event("started")));
  await visitor.sees(".cm-completionLabel", "screen_width");
});
