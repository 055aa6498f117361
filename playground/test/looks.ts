// With SCREENSHOTS set to a folder, these leave pictures there. docs/playground.png is chromium-wide-run.png.

import assert from "node:assert/strict";
import { visit } from "./browser";
import type { Visitor } from "./visitor";

async function photograph({ page }: Visitor, name: string) {
  if (!process.env.SCREENSHOTS) return;
  await page.mouse.move(0, 0);
  const browser = page.context().browser()?.browserType().name();
  await page.screenshot({ path: `${process.env.SCREENSHOTS}/${browser}-${name}.png` });
}

/** Waits until all that the selectors find is in the window, and is neither covered nor scrolled away. */
async function seesWhole(visitor: Visitor, ...selectors: string[]) {
  const isWhole = (found: Element[]) =>
    found.length > 0 &&
    found.every((element) => {
      const { left, right, top, bottom } = element.getBoundingClientRect();
      const middle = (left + right) / 2;
      const spots = [top + 2, bottom - 2].map((y) => document.elementFromPoint(middle, y));
      return left >= 0 && right <= innerWidth && bottom - top >= 12 && spots.every((spot) => element.contains(spot));
    });
  for (const selector of selectors) await visitor.finds(() => visitor.page.$$eval(selector, isWhole), true, selector);
}

for (const [name, width, height, colorScheme] of [
  ["wide", 1200, 690, "light"],
  ["tablet", 900, 700, "dark"],
  ["phone", 390, 720, "light"],
  ["small-phone", 320, 568, "dark"],
  ["landscape", 640, 320, "dark"],
] as const) {
  visit(
    `all that a run shows is in sight in a ${name} window`,
    async (visitor) => {
      await visitor.press("Run");
      await visitor.sees("#status", "Finished.");
      await seesWhole(
        visitor,
        "canvas",
        "#leds span",
        "#switches input",
        "#output",
        ".bar button",
        "select",
        "#status",
      );
      assert((await visitor.page.$eval("#programs", (menu) => menu.clientWidth)) >= 100);
      await photograph(visitor, `${name}-run`);

      await visitor.type(`goto 10\n${"wipe\n".repeat(24)}10 long$ = "${"wide".repeat(20)}"\nprint long$\ninput a`);
      await visitor.hits("Control+Home");
      for (const line of [1, 26, 27]) {
        await visitor.press("Step");
        await visitor.sees("#status", `Paused in line ${line}.`);
        await seesWhole(visitor, ".starts-next", "#variables tr:first-child", "nav button");
      }
      await photograph(visitor, `${name}-step`);

      await visitor.press("Continue");
      await seesWhole(visitor, "#answer", "#output", "#question button");
      const size = await visitor.page.$eval("html", (it) => [it.scrollWidth, it.scrollHeight]);
      assert.deepEqual(size, [width, height]);
    },
    { viewport: { width, height }, colorScheme },
  );
}

for (const [name, width, height, aboveKeyboard] of [
  ["phone", 390, 720, 360],
  ["landscape", 740, 340, 170],
] as const) {
  visit(
    `a program is written and answered above the keyboard of a ${name}`,
    async (visitor) => {
      const { page } = visitor;
      await visitor.type(`${"print 1\n".repeat(20)}input "Name? "; name$\n`);
      await page.click(".cm-line:last-child");
      await page.setViewportSize({ width, height: aboveKeyboard });
      await seesWhole(visitor, ".cm-line:last-child");
      await page.keyboard.type("print na");
      await visitor.sees(".cm-completionLabel", "name$");
      await seesWhole(visitor, ".cm-completionLabel", "nav button");
      await photograph(visitor, `${name}-keyboard`);
      await visitor.tap(".cm-completionLabel");
      await visitor.sees(".cm-line:last-child", "print name$");

      await visitor.tap("#run");
      await seesWhole(visitor, "#answer", "#output");
      await photograph(visitor, `${name}-question`);
      await page.keyboard.type("Ada\n");
      await visitor.sees("#output", /Ada\nAda\n$/);
      await seesWhole(visitor, "#output", "#editor");
    },
    { viewport: { width, height }, hasTouch: true },
  );
}
