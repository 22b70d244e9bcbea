// The page of `bezkit view` as a user works with it, in headless Chromium. BEZKIT names the command.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import { drawn, launch, open } from "./browser.js";

const PAIR = readFileSync(new URL("../data/pair.stp", import.meta.url), "utf8");
/** The floor lies 0.01 mm below its edges. */
const LOWERED = PAIR.replace(
  "#21=PLANE('',#20);",
  "#21=PLANE('',#200);#200=AXIS2_PLACEMENT_3D('',#201,#17,#15);#201=CARTESIAN_POINT('',(0.,0.,-0.01));",
);

const [folder, browser] = [mkdtempSync(join(tmpdir(), "bezkit-")), await launch()];
after(async () => {
  await browser.close();
  rmSync(folder, { recursive: true });
});

/** Makes the page of some texts, and hands it to `steps`. It must then have logged nothing and requested nothing. */
async function withPage(texts, steps, { flags = [], status = 0, shownIn = browser } = {}) {
  const [files, output] = [texts.map((_, index) => join(folder, `file${index}`)), join(folder, "page.html")];
  texts.forEach((text, index) => writeFileSync(files[index], text));
  const run = spawnSync(process.env.BEZKIT, ["view", ...files, "-o", output, ...flags], { encoding: "utf8" });
  assert.equal(run.status, status, run.stderr);
  const { page, faults } = await open(shownIn, output);
  await steps(page, faults);
  assert.deepEqual(faults, []);
  await page.close();
}

/** The pixels of the model in a square about the middle of the view, each as red, green, blue and opacity. */
async function pixels(page, half = 250) {
  await drawn(page);
  const numbers = await page.evaluate((reach) => {
    const [canvas, count] = [document.getElementById("model"), 100];
    const pen = new OffscreenCanvas(count, count).getContext("2d");
    pen.imageSmoothingEnabled = false;
    pen.drawImage(
      canvas,
      (canvas.width - 170) / 2 - reach,
      canvas.height / 2 - reach,
      2 * reach,
      2 * reach,
      0,
      0,
      count,
      count,
    );
    return [...pen.getImageData(0, 0, count, count).data];
  }, half);
  return Array.from({ length: numbers.length / 4 }, (_, index) => numbers.slice(4 * index, 4 * index + 4));
}

const share = (picture, isCounted) => picture.filter(isCounted).length / picture.length;
const changed = (a, b) => share(a, (pixel, index) => pixel.some((own, k) => Math.abs(own - b[index][k]) > 24));
const isRed = ([red, green, blue]) => red > green + 80 && red > blue + 80;
const isBlue = ([red, , blue]) => blue > red + 60;
const card = async (page) => (await page.innerText("#details")).replace(/\s+/g, " ");

/** The mouse moves to so many pixels from the middle of the view. */
async function moveTo(page, right, down) {
  const { x, y, width, height } = await page.locator("#stage").boundingBox();
  await page.mouse.move(x + (width - 170) / 2 + right, y + height / 2 + down);
}

async function drag(page, [right, down], from = [0, 0], button = "left") {
  await moveTo(page, ...from);
  await page.mouse.down({ button });
  await moveTo(page, from[0] + right, from[1] + down);
  await page.mouse.up({ button });
}

/** The points and weights of some quarters of a circle, from an angle in quarters on, and its knots. */
function arcs(first, quarters) {
  const points = Array.from({ length: 2 * quarters + 1 }, (_, k) => {
    const [angle, weight] = [((2 * first + k) * Math.PI) / 4, k % 2 ? Math.SQRT1_2 : 1];
    return [Math.round(Math.cos(angle) / weight), Math.round(Math.sin(angle) / weight), weight];
  });
  return { points, knots: [0, ...points.map((_, k) => Math.floor(k / 2)), quarters, quarters].join(" ") };
}

/** A sphere as a text record, or some of its quarters around the z axis. Its normal points outwards. */
function sphere(name, radius, [first, quarters] = [0, 4], height = 0) {
  const [around, up] = [arcs(first, quarters), arcs(-1, 2)];
  const net = around.points.flatMap(([x, y, a]) =>
    up.points.map(([out, z, b]) => `${radius * x * out} ${radius * y * out} ${radius * z + height} ${a * b}`),
  );
  return `surface ${name} 2 2 ${around.points.length} 5 1  ${around.knots}  ${up.knots}  ${net.join("  ")}\n`;
}

test("each colouring gives another picture, and the draft follows its direction", () =>
  withPage([sphere("ball", 10)], async (page) => {
    const pictures = [await pixels(page)];
    for (const mode of ["largest", "zebra", "reflection", "draft"]) {
      await page.selectOption("#mode", mode);
      const picture = await pixels(page);
      assert.ok(
        pictures.every((other) => changed(picture, other) > 0.2),
        mode,
      );
      pictures.push(picture);
    }
    await page.click("text=Front");
    const [upper, lower] = [(picture) => picture.slice(1000, 3000), (picture) => picture.slice(7000, 9000)];
    const upwards = await pixels(page, 150);
    assert.ok(upper(upwards).every(isRed) && lower(upwards).every(isBlue));
    await page.fill("#pull-z", "-1");
    const downwards = await pixels(page, 150);
    assert.ok(upper(downwards).every(isBlue) && lower(downwards).every(isRed));
  }));

test("zebra stripes run across faces and follow the eye", async () => {
  const pictures = [];
  for (const text of [sphere("ball", 10), sphere("one", 10, [0, 3]) + sphere("other", 10, [3, 1])]) {
    await withPage([text], async (page) => {
      await page.selectOption("#mode", "zebra");
      pictures.push(await pixels(page));
      // A ball looks the same from any side, so stripes that were painted on would show that it has turned.
      await drag(page, [70, 50]);
      pictures.push(await pixels(page));
    });
  }
  assert.ok(Math.abs(share(pictures[0], ([red]) => red > 128) - 0.5) < 0.1);
  pictures.forEach((picture) => assert.ok(changed(picture, pictures[0]) < 0.08));
});

test("the legend ignores outliers, and its range can be changed", () =>
  // The bead has a hundredth of the area, and ten times the curvature.
  withPage([sphere("ball", 10) + sphere("bead", 1, [0, 4], 11)], async (page) => {
    for (const [mode, high] of [
      ["gaussian", "0.01"],
      ["mean", "0.1"],
      ["largest", "0.1"],
    ]) {
      await page.selectOption("#mode", mode);
      assert.equal(await page.inputValue("#high"), high);
      assert.ok((await pixels(page, 50)).every(isRed), mode);
    }
    await page.fill("#high", "100");
    assert.ok((await pixels(page, 50)).every(isBlue));
    await page.click("#reset");
    assert.equal(await page.inputValue("#high"), "0.1");
    await page.click(".part:has-text('bead') >> text=only");
    assert.equal(await page.inputValue("#high"), "1");
    await drag(page, [0, 0]);
    assert.match(await card(page), /^× bead .*Degree 2 × 2 .*Measured all over Smallest convex radius 1 /);
  }));

test("a finding is drawn, and a click goes to its place", () =>
  withPage(
    [LOWERED],
    async (page) => {
      const isMarked = ([red, green]) => red > 200 && green < 60;
      const marked = share(await pixels(page), isMarked);
      await page.uncheck("#show-findings");
      assert.ok(marked > 0 && share(await pixels(page), isMarked) === 0);
      await page.click("#findings .row");
      assert.match(await card(page), /The edge is 0.01 mm from a face.* Place [\d.]+, [\d.]+, 0 /);
      assert.ok((await pixels(page, 2)).some(([red, , blue]) => red < 40 && blue > 240));
    },
    { flags: ["--max-gap", "0.001"] },
  ));

test("a click on a face shows its figures, and the view turns, pans and zooms", () =>
  withPage([PAIR], async (page) => {
    await page.click("text=Top");
    await drawn(page);
    // From above, the wedges reach from x = 0 to 10 and fill 84% of the width. The second has its corner at (10, 0).
    const perMillimetre = (0.84 * ((await page.locator("#stage").boundingBox()).width - 170)) / 10;
    await drag(page, [0, 0], [4.5 * perMillimetre, perMillimetre]);
    // The slanted face has the normal (6, 4, 3), which is 22.6° above the horizon.
    assert.match(
      await card(page),
      /^× slant Entity #54 Part wedge Instance second Kind plane .*Draft angle 22.6° Place 9.5/,
    );
    await page.click("#details >> text=Hide");
    assert.equal(await page.innerText("#hidden-count"), "1 face hidden");
    const gestures = [
      () => drag(page, [120, 0], [0, 0], "right"),
      () => drag(page, [40, 60]),
      () => page.mouse.wheel(0, 300),
    ];
    for (const gesture of gestures) {
      const before = await pixels(page);
      await gesture();
      // The wheel is turned without waiting for the page.
      for (let looks = 0; changed(before, await pixels(page)) < 0.01; looks++) assert.ok(looks < 20, `${gesture}`);
    }
  }));

test("the walls of a room around a model start hidden", () => {
  const wall = (name, y) =>
    `surface ${name} 1 1 2 2 0  0 0 1 1  0 0 1 1  -90 ${y} -90  -90 ${y} 90  90 ${y} -90  90 ${y} 90\n`;
  const gores = [0, 1, 2, 3].flatMap((k) => [-15, 0, 15].map((height) => sphere(`gore${k}`, 10, [k, 1], height)));
  const command = ["reduce", "-", "-o", "-", "--format", "step", "--degree", "2", "--tolerance", "0.001"];
  const { stdout } = spawnSync(process.env.BEZKIT, command, {
    input: gores.join("") + wall("near", -20) + wall("far", 20),
  });
  return withPage([stdout], async (page) => {
    assert.equal(await page.innerText("#hidden-count"), "2 faces hidden");
    await page.click("#show-all");
    assert.ok(await page.isHidden("#hidden"));
  });
});

test("a conversion is coloured by its distance, and judged", async () => {
  const files = [sphere("ball", 10), sphere("ball", 10.25)];
  const isTooFar = ([red, green, blue]) => red > 200 && green < 20 && blue > 150;
  await withPage(
    files,
    async (page) => {
      assert.match(await page.innerText("#conversion"), /Passed[^]*Largest measured distance\s+0.25/);
      assert.equal(share(await pixels(page, 50), isTooFar), 0);
    },
    { flags: ["--tolerance", "0.3"] },
  );
  await withPage(
    files,
    async (page) => {
      assert.match(await page.innerText(".verdict"), /^Not passed/);
      assert.equal(share(await pixels(page, 50), isTooFar), 1);
    },
    { flags: ["--tolerance", "0.2"], status: 1 },
  );
  await withPage(
    [sphere("ball", 10) + sphere("bead", 1), sphere("bead", 1)],
    async (page) => {
      assert.match(await page.innerText("#problems"), /Not paired\s+1\s+ball\s+only the first file/);
      assert.ok((await pixels(page, 50)).every(([red, green, blue]) => red === green && green === blue && red > 60));
    },
    { status: 1 },
  );
});

test("the comb of a circle points outwards, and is equally long all round", () => {
  const { points, knots } = arcs(0, 4);
  return withPage([`curve2d circle 2 9 1 ${knots} ${points.flat().join(" ")}`], async (page) => {
    const radii = async () => {
      const all = (await pixels(page, 350)).map(
        (pixel, k) => pixel[3] && Math.hypot((k % 100) - 49.5, Math.floor(k / 100) - 49.5),
      );
      return [Math.min(...all.filter(Boolean)), Math.max(...all)];
    };
    const [inner, outer] = await radii();
    await page.fill("#combs", "0");
    const [least, most] = await radii();
    assert.ok(most - least < 1 && inner > least - 0.5 && outer > 1.15 * most && outer < 1.3 * most);
  });
});

test("names from a file stay text", () => {
  const markup = "</script><!--<img src=x onerror=alert(1)>";
  const hostile = LOWERED.replace(/'(wedge|floor|first)'/g, () => `'${markup}\\X2\\2028202E\\X0\\'`);
  return withPage([hostile], async (page) => {
    await page.click("#parts summary");
    await page.click("#parts .row");
    for (const id of ["#parts", "#findings", "#details"]) {
      assert.ok((await page.textContent(id)).includes(`${markup}\\u{2028}\\u{202e}`), id);
    }
    assert.equal(await page.locator("img").count(), 0);
  });
});

test("the policy lets the page run no other script, and load nothing", () =>
  withPage([PAIR], async (page, faults) => {
    const refused = await page.evaluate(async () => {
      const directives = [];
      document.addEventListener("securitypolicyviolation", (event) => directives.push(event.effectiveDirective));
      document.body.append(Object.assign(document.createElement("script"), { textContent: "document.title = 'ran'" }));
      await fetch("data:,").catch(() => {});
      for (let frames = 0; frames < 600 && directives.length < 2; frames++) await new Promise(requestAnimationFrame);
      return directives;
    });
    assert.deepEqual([refused.sort(), await page.title()], [["connect-src", "script-src-elem"], "file0"]);
    assert.ok(faults.splice(0).every((fault) => fault.includes("Content Security Policy")));
  }));

test("a page that has nothing to draw, or lacks a face, says so", async () => {
  await withPage(
    [PAIR.replace("#21=PLANE(", "#21=WARPED_SURFACE(")],
    async (page) => {
      await page.click("#problems .row");
      assert.match(await card(page), /floor Not drawn: /);
    },
    { status: 1 },
  );
  await withPage(["ISO-10303-21; DATA; #1=CARTESIAN_POINT('',(0.,0.,0.)); ENDSEC; END-ISO-10303-21;"], async (page) => {
    assert.match(await page.innerText("#problems"), /nothing to draw/);
  });
});

test("without WebGL the tables still show", async (context) => {
  const shownIn = await launch("--disable-3d-apis");
  context.after(() => shownIn.close());
  await withPage(
    [PAIR, LOWERED],
    async (page) => {
      assert.match(await page.innerText("#message"), /no WebGL/);
      assert.match(await page.innerText("#conversion"), /Largest measured distance\s+0.01/);
      await page.click("#findings .row");
      assert.match(await card(page), /The edge is 0.01 mm from a face/);
      await page.click("#parts summary");
      await page.click("#parts .row:has-text('floor')");
      assert.match(await card(page), /Entity #24 .*Largest distance 0.01 mm/);
    },
    { shownIn },
  );
});
