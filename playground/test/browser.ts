// A browser with the built page. Every test fails if its page throws, breaks its policy, or asks another host for anything.

import assert from "node:assert/strict";
import { existsSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { after, test } from "node:test";
import type { Browser, BrowserContextOptions } from "playwright-core";
import { Visitor } from "./visitor";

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
await new Promise<void>((resolve) => server.unref().listen(0, "127.0.0.1", resolve));
export const ADDRESS = `http://127.0.0.1:${(server.address() as AddressInfo).port}/some/folder/`;

export const DOWNLOADS = mkdtempSync(join(tmpdir(), "playground-"));

const visits: { name: string; body: (visitor: Visitor) => Promise<void>; options: BrowserContextOptions }[] = [];

/** Declares a test, which runs in each browser. */
export function visit(name: string, body: (visitor: Visitor) => Promise<void>, options: BrowserContextOptions = {}) {
  visits.push({ name, body, options });
}

export function onPath(...commands: string[]): string {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const found = commands.flatMap((command) => folders.map((folder) => join(folder, command))).find(existsSync);
  assert(found, `${commands.join(" or ")} must be on the PATH`);
  return found;
}

export function runIn(browser: Browser): void {
  after(async () => {
    await browser.close();
    server.close();
    rmSync(DOWNLOADS, { recursive: true });
  });
  for (const { name, body, options } of visits) {
    test(`${browser.browserType().name()}: ${name}`, async () => {
      const [context, complaints] = [await browser.newContext(options), [] as string[]];
      context.on("weberror", (error) => complaints.push(String(error.error())));
      context.on("console", (message) => message.type() === "error" && complaints.push(message.text()));
      context.on("request", (request) => {
        const isOwn = [ADDRESS, "blob:", "data:", "file:"].some((start) => request.url().startsWith(start));
        if (!isOwn) complaints.push(request.url());
      });
      try {
        await body(await Visitor.open(context, ADDRESS));
        assert.deepEqual(complaints, []);
      } finally {
        await context.close();
      }
    });
  }
}
