// Opening a page in headless Chromium, and noting all that it must not do.
import { execFileSync } from "node:child_process";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

/** Starts the Chromium on the PATH, which draws without a graphics card. */
export function launch(...flags) {
  const executablePath = execFileSync("sh", ["-c", "command -v chromium"], { encoding: "utf8" }).trim();
  return chromium.launch({ executablePath, args: ["--enable-unsafe-swiftshader", ...flags] });
}

/** Waits until the picture is up to date. */
export const drawn = (page) => page.waitForSelector("#stage[aria-busy=false]", { timeout: 90_000 });

/** Opens a file. Its errors, dialogs and requests go into `faults`. */
export async function open(browser, file, options = {}) {
  const page = await browser.newPage({ viewport: { width: 1280, height: 760 }, offline: true, ...options });
  const [url, faults] = [pathToFileURL(file).href, []];
  page.on("console", (message) => {
    // The driver warns of slowness when a test reads the pixels.
    if (!message.text().includes("GPU stall")) faults.push(`console: ${message.text()}`);
  });
  page.on("pageerror", (error) => faults.push(`error: ${error}`));
  page.on("dialog", (dialog) => faults.push(`dialog: ${dialog.message()}`) && dialog.dismiss());
  page.on("request", (request) => request.url() === url || faults.push(`request: ${request.url()}`));
  await page.goto(url);
  await page.waitForSelector("#stage[aria-busy=false], #message:not([hidden])", { timeout: 90_000 });
  return { page, faults };
}
