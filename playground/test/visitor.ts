// What a user does in one tab, and finds there.

import assert from "node:assert/strict";
import { setTimeout } from "node:timers/promises";
import { isDeepStrictEqual } from "node:util";
import type { BrowserContext, Page } from "playwright-core";

const DRAFTS = "optgroup[label='Your drafts'] option";
/** In milliseconds. Only a test that fails waits so long. */
const PATIENCE = 20_000;

export class Visitor {
  /** Those that the page has opened, and the answer to the next. */
  readonly dialogs: string[] = [];
  isAgreeing = true;

  constructor(
    readonly page: Page,
    readonly address: string,
  ) {
    page.on("dialog", (dialog) => {
      this.dialogs.push(`${dialog.type()} ${dialog.message()}`);
      void (this.isAgreeing ? dialog.accept() : dialog.dismiss());
    });
  }

  static async open(context: BrowserContext, address: string) {
    const visitor = new Visitor(await context.newPage(), address);
    await visitor.page.goto(address);
    return visitor;
  }

  openTab(address = this.address) {
    return Visitor.open(this.page.context(), address);
  }

  press(button: string) {
    return this.page.getByRole("button", { name: button, exact: true }).click();
  }

  /** Playwright cannot touch Firefox's page. */
  tap(selector: string) {
    const isChromium = this.page.context().browser()?.browserType().name() === "chromium";
    return isChromium ? this.page.tap(selector) : this.page.click(selector);
  }

  /** Presses keys in the editor. */
  async hits(...keys: string[]) {
    await this.page.bringToFront();
    await this.page.focus(".cm-content");
    for (const key of keys) await this.page.keyboard.press(key);
  }

  /** Pastes a text over the whole program. */
  async type(text: string, dialect = "modern") {
    if ((await this.page.inputValue("#dialect")) !== dialect) await this.page.selectOption("#dialect", dialect);
    await this.hits("Control+a", ...(text ? [] : ["Delete"]));
    const paste = (editor: Element, text: string) => {
      const clipboardData = new DataTransfer();
      clipboardData.setData("text/plain", text);
      editor.dispatchEvent(Object.assign(new Event("paste", { bubbles: true, cancelable: true }), { clipboardData }));
    };
    if (text) await this.page.$eval(".cm-content", paste, text);
    await this.has(text);
  }

  async append(text: string) {
    await this.hits("Control+End");
    await this.page.keyboard.type(text);
  }

  async run(text: string, dialect = "modern") {
    await this.type(text, dialect);
    await this.press("Run");
  }

  async choose(title: string) {
    const value = await this.page.locator(DRAFTS, { hasText: title }).getAttribute("value");
    await this.page.selectOption("#programs", value);
  }

  /** Waits until `read` gives what is expected. */
  async finds<Value>(read: () => Promise<Value>, expected: Value | RegExp, what = String(read)) {
    const fits = (found: Value) =>
      expected instanceof RegExp ? expected.test(String(found)) : isDeepStrictEqual(found, expected);
    let found = await read();
    for (const end = Date.now() + PATIENCE; !fits(found) && Date.now() < end; found = await read())
      await setTimeout(20);
    assert(fits(found), `${what} has ${JSON.stringify(found)?.slice(-500)}, and not ${expected}`);
  }

  /** Waits for the elements' texts, with a bar between them. */
  sees(selector: string, expected: string | RegExp) {
    return this.finds(async () => (await this.page.locator(selector).allTextContents()).join("|"), expected, selector);
  }

  has(program: string) {
    return this.sees(".cm-line", program.replaceAll("\n", "|"));
  }

  /** Waits until the storage has these programs and no others. */
  keeps(...programs: string[]) {
    const read = () =>
      Object.keys(localStorage)
        .filter((key) => key.startsWith("ubasic-draft-1:"))
        .map((key): string => JSON.parse(localStorage.getItem(key) ?? "").text);
    return this.finds(async () => (await this.page.evaluate(read)).sort(), programs.sort(), "the storage");
  }

  /** Those of the drafts in the menu, without their times. */
  async titles() {
    return (await this.page.locator(DRAFTS).allTextContents()).map((label) => label.replace(/ \([^(]*\)$/, ""));
  }

  pixel(x: number, y: number) {
    const read = ([x = 0, y = 0]: number[]) =>
      document.querySelector("canvas")?.getContext("2d")?.getImageData(x, y, 1, 1).data.join();
    return this.page.evaluate(read, [x, y]);
  }
}
