// Reading from a browser's storage, which may be forbidden, and may hold anything.

import { isDialect, type Program } from "./protocol";

export interface Draft extends Program {
  id: string;
  /** When it was last changed, in milliseconds since 1970. */
  time: number;
}

export function attempt<Result>(action: () => Result): Result | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

/** A text is enough: damage to the rest does not keep it from opening. */
export function draftIn(value: unknown, id: string): Draft | undefined {
  const { dialect, text, time }: Partial<Record<keyof Draft, unknown>> = Object(value);
  if (typeof text !== "string") return undefined;
  return { id, dialect: isDialect(dialect) ? dialect : "modern", text, time: new Date(Number(time)).getTime() || 0 };
}
