// What a tab remembers over a reload, whatever other tabs do meanwhile. docs/playground.md specifies it.

import type { Program } from "./protocol";
import { attempt, type Draft, draftIn } from "./stored";

const KEY = "ubasic-tab-1";

export interface Tab {
  /** An example, a link's program and an empty text are no drafts. */
  shown: Draft | Program;
  unsaved: Draft[];
}

export function remember(tab: Tab): void {
  try {
    sessionStorage.setItem(KEY, JSON.stringify(tab));
  } catch {
    // A reload would go back to the older text.
    attempt(() => sessionStorage.removeItem(KEY));
  }
}

export function recall(): Tab | undefined {
  return attempt(() => {
    const tab: { shown: { id?: string }; unsaved: { id?: string }[] } = JSON.parse(sessionStorage.getItem(KEY) ?? "");
    const read = (value: { id?: string }): Draft | undefined => draftIn(value, String(value.id));
    const [shown, unsaved] = [read(tab.shown), tab.unsaved.flatMap((value) => read(value) ?? [])];
    return shown && { shown: "id" in tab.shown ? shown : { dialect: shown.dialect, text: shown.text }, unsaved };
  });
}
