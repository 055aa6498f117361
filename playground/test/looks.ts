// With SCREENSHOTS set to a folder, these leave pictures there. docs/playground.png is wide.png.

import assert from "node:assert/strict";
import { visit } from "./browser";

for (const [name, width, height, colorScheme] of [
  ["wide", 1200, 690, "light"],
  ["tablet", 900, 700, "dark"],
  ["phone", 320, 640, "light"],
] as const) {
  visit(
    `nothing sticks out of a ${name} window`,
    async (visitor) => {
      const { page } = visitor;
      await visitor.press("Run");
      await visitor.sees("#status", "Finished.");
      await page.mouse.move(0, 0);
      if (process.env.SCREENSHOTS)
        await page.screenshot({ path: `${process.env.SCREENSHOTS}/${name}.png`, fullPage: name === "phone" });

      await visitor.run(`long$ = "${"wide".repeat(40)}"\nprint long$\ninput a`);
      await visitor.sees("#status", "Waiting for input.");
      await page.click("summary");
      assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), width);
      for (const control of await page.locator("button, select, input, canvas, #output, #editor").all()) {
        const box = await control.boundingBox();
        assert(box && box.x >= 0 && box.x + box.width <= width && box.width >= 20 && box.height >= 20, `${control}`);
      }
    },
    { viewport: { width, height }, colorScheme },
  );
}
