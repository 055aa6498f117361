import assert from "node:assert/strict";
import { visit } from "./browser";

const OFFERED = ".cm-tooltip-autocomplete:not(.cm-tooltip-autocomplete-disabled) .cm-completionLabel";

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
  for (let count = 0; count < 16; count++) {
    await page.keyboard.press("Tab");
    reached.push(
      await page.evaluate(
        () => document.activeElement?.id || document.activeElement?.ariaLabel || document.activeElement?.tagName || "",
      ),
    );
  }
  assert.equal(
    reached.join(),
    "programs,dialect,download,run,step,stop,format,link,help,Program,output,Switch 0,Switch 1,Switch 2,Switch 3,watch",
  );

  await page.focus(".cm-content");
  await page.keyboard.press("Control+a");
  await page.keyboard.type("print screen_w");
  await page.keyboard.press("Control+Space");
  await visitor.sees("[aria-selected] .cm-completionLabel", "screen_width");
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

visit("completion opens as one types, and takes neither Enter nor a space", async (visitor) => {
  const { keyboard } = visitor.page;
  await visitor.type("");
  await keyboard.type("ci");
  await visitor.sees(OFFERED, "circle");
  await keyboard.type(" = 1: print ci");
  await visitor.sees(OFFERED, "circle");
  await keyboard.type("\nprint screen_");
  await visitor.sees(OFFERED, "screen_height|screen_width");
  await keyboard.press("Tab");
  await keyboard.type(" + screen_");
  await visitor.sees(OFFERED, "screen_height|screen_width");
  for (const key of ["ArrowDown", "ArrowDown", "Enter"]) await keyboard.press(key);
  await visitor.has("ci = 1: print ci\nprint screen_height + screen_width");
});

visit("a completion replaces all that is typed of a name", async (visitor) => {
  const { keyboard } = visitor.page;
  for (const [dialect, before, typed, name] of [
    ["modern", "größe = 1\nprint ", "grö", "größe"],
    ["modern", 'ändern$ = "😀": print ', "ÄN", "ändern$"],
    ["modern", "数量2 = 1\nprint 1+", "数", "数量2"],
    ["classic", "10", "wip", "wipe"],
  ] as const) {
    await visitor.type(before + typed, dialect);
    await keyboard.press("Control+Space");
    await visitor.sees("[aria-selected] .cm-completionLabel", name);
    await keyboard.press("Enter");
    await visitor.has(before + name);
  }
});

visit("a list that was asked for ends with its word", async (visitor) => {
  const { keyboard } = visitor.page;
  await visitor.type("pri");
  await keyboard.press("Control+Space");
  await visitor.sees("[aria-selected] .cm-completionLabel", "print");
  await keyboard.type("nt ci");
  await visitor.sees(OFFERED, "circle");
  await keyboard.press("Enter");
  await visitor.has("print ci\n");
});

visit("completion does not open by itself in a string, a remark or a number", async (visitor) => {
  const { page } = visitor;
  await visitor.type("");
  await page.evaluate(() => {
    new MutationObserver(() => {
      if (document.querySelector(".cm-completionLabel")) document.body.classList.add("has-offered");
    }).observe(document.body, { childList: true, subtree: true });
  });
  for (const [start, end, kind] of [
    ['print "', "pr", "string"],
    ["' ", "pr", "remark"],
    ["print &", "he", "number"],
  ] as const) {
    await visitor.type(start);
    await page.keyboard.type(end);
    await visitor.sees(`.cm-content .is-${kind}`, /./);
    // CodeMirror asks for the list a moment after the key.
    await page.waitForTimeout(300);
    assert.equal(await page.locator(".has-offered").count(), 0, start);
  }
});

visit("the status drops what no longer holds", async (visitor) => {
  for (const [button, text, message] of [
    ["Run", "print 1 +", /^Line 1: error/],
    ["Run", "print 1 / 0", /^Line 1: error/],
    ["Format", "print (1", /^Mend/],
  ] as const) {
    await visitor.type(text);
    await visitor.press(button);
    await visitor.sees("#status.is-error", message);
    await visitor.append("1");
    await visitor.sees("#status:not(.is-error)", "Ready.");
  }
  await visitor.run("10 led 9, 1", "classic");
  await visitor.sees(".cm-lintRange-error", "led");
  await visitor.page.selectOption("#dialect", "modern");
  await visitor.sees("#status", "Ready.");
  await visitor.sees(".cm-lintRange-error", "");
});

visit("the words of the chosen dialect are listed", async (visitor) => {
  await visitor.page.selectOption("#dialect", "pahl");
  await visitor.press("Words");
  await visitor.sees(":popover-open dd", /tenths of a second/);
  await visitor.press("Close");
  await visitor.sees(":popover-open", "");
});
