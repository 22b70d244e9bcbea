// Converts samples/vase.stp, and takes a picture of the page that compares the result with it.
// It needs the tools that `.ci/run 57-view` installs.
// Usage, in the root of the repository: node tools/draw_page.mjs BEZKIT docs/view.png
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { launch, open } from "../tests/page/browser.js";

const [bezkit, picture] = process.argv.slice(2);
const folder = mkdtempSync(join(tmpdir(), "bezkit-"));
const [source, cubic, html] = ["samples/vase.stp", join(folder, "cubic.stp"), join(folder, "page.html")];
const tolerance = ["--tolerance", "0.001"];
execFileSync(bezkit, ["reduce", source, "-o", cubic, "--degree", "3", "--trim", ...tolerance]);
execFileSync(bezkit, ["view", source, cubic, "-o", html, ...tolerance]);

const browser = await launch();
const { page } = await open(browser, html, { viewport: { width: 1280, height: 700 } });
await page.screenshot({ path: picture });
await browser.close();
rmSync(folder, { recursive: true });
