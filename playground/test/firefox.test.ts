// This channel drives an ordinary Firefox, through WebDriver BiDi. package.json holds Playwright at 1.64, since 1.66 sends
// a command that Firefox ESR 153 does not know.

import { firefox } from "playwright-core";
import { DOWNLOADS, onPath, runIn } from "./browser";
import "./suite";

const executablePath = process.env.FIREFOX ?? onPath("firefox-esr", "firefox");
const firefoxUserPrefs = { "browser.download.dir": DOWNLOADS, "browser.download.folderList": 2 };
runIn(await firefox.launch({ channel: "moz-firefox", executablePath, firefoxUserPrefs, downloadsPath: DOWNLOADS }));
