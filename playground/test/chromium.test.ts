import { chromium } from "playwright-core";
import { DOWNLOADS, onPath, runIn } from "./browser";
import "./suite";

runIn(await chromium.launch({ executablePath: process.env.CHROMIUM ?? onPath("chromium"), downloadsPath: DOWNLOADS }));
