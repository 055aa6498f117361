// Chromium with the built page. Every test fails if its page throws, breaks its policy, or asks another host for anything.

import assert from "node:assert/strict";
import { existsSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { delimiter, join } from "node:path";
import { after, test } from "node:test";
import { type BrowserContextOptions, chromium, type Page } from "playwright-core";

const TYPES: Record<string, string> = {
  "index.html": "text/html",
  "main.js": "text/javascript",
  "style.css": "text/css",
};

const server = createServer((request, response) => {
  const name = request.url?.replace("/some/folder/", "") || "index.html";
  if (name in TYPES) response.setHeader("Content-Type", TYPES[name] ?? "").end(readFileSync(join("dist", name)));
  else response.writeHead(404).end();
});
await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
export const ADDRESS = `http://127.0.0.1:${(server.address() as AddressInfo).port}/some/folder/`;

const onPath = (process.env.PATH ?? "").split(delimiter).map((folder) => join(folder, "chromium"));
const browser = await chromium.launch({ executablePath: process.env.CHROMIUM ?? onPath.find(existsSync) });
after(async () => {
  await browser.close();
  server.close();
});

export class Visitor {
  constructor(readonly page: Page) {}

  press(button: string) {
    return this.page.getByRole("button", { name: button, exact: true }).click();
  }

  async type(text: string, dialect = "modern") {
    await this.page.selectOption("#dialect", dialect);
    await this.page.focus(".cm-content");
    await this.page.keyboard.press("Control+a");
    await this.page.keyboard.insertText(text);
    await this.sees(".cm-line", text.replaceAll("\n", "|"));
  }

  async run(text: string, dialect = "modern") {
    await this.type(text, dialect);
    await this.press("Run");
  }

  /** Waits until the elements' texts, with a bar between them, are as expected. */
  async sees(selector: string, expected: string | RegExp) {
    const fits = (text: string) => (typeof expected === "string" ? text === expected : expected.test(text));
    let text = "";
    for (const end = Date.now() + 20_000; Date.now() < end; await this.page.waitForTimeout(20)) {
      text = (await this.page.locator(selector).allTextContents()).join("|");
      if (fits(text)) return;
    }
    assert.fail(`${selector} has ${JSON.stringify(text.slice(-500))}, and not ${expected}`);
  }

  pixel(x: number, y: number) {
    const read = ([x = 0, y = 0]: number[]) =>
      document.querySelector("canvas")?.getContext("2d")?.getImageData(x, y, 1, 1).data.join();
    return this.page.evaluate(read, [x, y]);
  }
}

export function visit(name: string, body: (visitor: Visitor) => Promise<void>, options: BrowserContextOptions = {}) {
  test(name, async () => {
    const [context, complaints] = [await browser.newContext(options), [] as string[]];
    context.on("weberror", (error) => complaints.push(String(error.error())));
    context.on("console", (message) => message.type() === "error" && complaints.push(message.text()));
    context.on("dialog", (dialog) => complaints.push(dialog.message()));
    context.on("request", (request) => {
      const isOwn = [ADDRESS, "blob:", "data:", "file:"].some((start) => request.url().startsWith(start));
      if (!isOwn) complaints.push(request.url());
    });
    try {
      const page = await context.newPage();
      await page.goto(ADDRESS);
      await body(new Visitor(page));
      assert.deepEqual(complaints, []);
    } finally {
      await context.close();
    }
  });
}
