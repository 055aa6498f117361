// A program in the fragment of a link, which no server gets to see. docs/playground.md specifies it.

import { isDialect, type Program } from "./protocol";

export function fragmentOf({ dialect, text }: Program): string {
  const bytes = Array.from(new TextEncoder().encode(text), (byte) => String.fromCharCode(byte)).join("");
  const encoded = btoa(bytes).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
  return `#text=${encoded}&dialect=${dialect}`;
}

/** The dialect comes last, so that a link which is cut short is noticed. */
export function programIn(fragment: string): Program | "none" | "damaged" {
  const fields = new URLSearchParams(fragment.slice(1));
  const [encoded, dialect] = [fields.get("text"), fields.get("dialect")];
  if (encoded === null) return "none";
  try {
    const bytes = Uint8Array.from(atob(encoded.replaceAll("-", "+").replaceAll("_", "/")), (byte) =>
      byte.charCodeAt(0),
    );
    return isDialect(dialect) ? { dialect, text: new TextDecoder("utf-8", { fatal: true }).decode(bytes) } : "damaged";
  } catch {
    return "damaged";
  }
}
