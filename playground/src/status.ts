// The line below the editor.

import { element } from "./dom";
import type { Progress } from "./run";

export const READY = "Ready.";

export function tell(message: string, isError = false): void {
  const status = element("status", HTMLElement);
  // A screen reader would repeat it.
  if (status.textContent !== message) status.textContent = message;
  status.classList.toggle("is-error", isError);
}

export function tellOf(progress: Progress): void {
  switch (progress.is) {
    case "failed":
      tell(`${progress.error.place ? `Line ${progress.error.place.line}: ` : ""}${progress.error.message}`, true);
      break;
    case "paused":
    case "stopped":
      tell(
        `${progress.is === "paused" ? "Paused" : "Stopped"}${progress.place ? ` in line ${progress.place.line}` : ""}.`,
      );
      break;
    default:
      tell({ running: "Running.", asking: "Waiting for input.", finished: "Finished." }[progress.is]);
  }
}
