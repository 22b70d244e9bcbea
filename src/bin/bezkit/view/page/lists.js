// The tables beside the picture. They need no WebGL.

/** @import { Body, Element, Facts, Group, Row } from "./data.js" */
/** @import { Scene } from "./scene.js" */
import { GRAVITIES, INK, colourOf, gravityOf } from "./colouring.js";
import { button, byId, capitalised, figure, make, named, swatch, table } from "./dom.js";
import { isCurve } from "./scene.js";

/** A list grows by this many rows at a time. */
const PAGE = 40;
/** A group of findings starts with only these, so that the other kinds are in sight too. */
const WORST = 3;

/**
 * @typedef {object} Actions
 * @property {(row: Row) => void} choose
 * @property {(elements: Element[], isHidden: boolean) => void} hide
 * @property {() => void} fit
 */

/**
 * @param {Scene} scene
 * @param {Actions} actions
 */
export function showLists(scene, actions) {
  const { files, size, notes, problems, findings, conversion } = scene.facts;
  const shown = files[files.length - 1].name;
  document.title = shown;
  byId("title").append(named(shown));
  byId("size").append(...(conversion ? ["Compared with ", named(files[0].name), " · "] : []), size);
  /** @type {(groups: Group[], isOpen: (index: number) => boolean) => HTMLElement[]} */
  const listed = (groups, isOpen) =>
    groups.filter(({ rows }) => rows.length > 0).map((own, k) => group(own, isOpen(k), actions));
  const remarks = [
    ...notes.map((note) => make("p", "note", named(`${capitalised(note)}.`))),
    ...listed(problems, () => true),
  ];
  const found = listed(findings, (index) => index === 0);
  found.forEach((own, k) => own.firstElementChild?.prepend(swatch(GRAVITIES[gravityOf(findings[k].title)])));
  const count = findings.reduce((sum, { rows }) => sum + rows.length, 0);

  if (conversion) {
    const groups = listed([furthestFirst(scene.facts), ...conversion.groups], () => false);
    section("conversion", "Conversion", [verdict(conversion), table(conversion.figures), ...groups]);
  }
  if (remarks.length > 0) section("problems", "Take note", remarks);
  if (count > 0 || scene.facts.edges.length > 0) {
    section("findings", "Findings of the check, measured", count > 0 ? found : [make("p", "", "Nothing was found.")]);
  }
  section("parts", scene.parts.has(null) ? "Items" : "Parts", [parts(scene, actions)]);
  section("about", "About this page", about(scene.facts));
}

/** @type {(id: string, title: string, children: HTMLElement[]) => void} */
function section(id, title, children) {
  byId("lists").append(Object.assign(make("section", "", make("h2", "", title), ...children), { id }));
}

/** @param {NonNullable<Facts["conversion"]>} conversion */
function verdict({ tolerance, failures }) {
  if (failures > 0)
    return make("p", "verdict failed", "Not passed: something is over a limit, or could not be compared");
  if (tolerance === null) return make("p", "verdict", "All is paired. No tolerance was given to judge it by");
  return make("p", "verdict passed", "Passed: every spline is proved within the tolerance");
}

/**
 * The elements that have moved.
 * @param {Facts} facts
 * @returns {Group}
 */
function furthestFirst({ bodies, unit }) {
  const rows = bodies.flatMap((body, index) =>
    body.elements.map((element, place) => {
      const [distance, owner] = [element.furthest?.distance ?? 0, body.part === null ? null : body.name];
      /** @type {Row} */
      const row = { name: element.name, owner, text: `measured ${figure(distance)}${unit}`, element: [index, place] };
      return { distance, row };
    }),
  );
  const title = `${bodies[0]?.part === null ? "items" : "faces"} that moved, by measured distance`;
  return {
    title,
    rows: rows
      .filter(({ distance }) => distance > 0)
      .sort((a, b) => b.distance - a.distance)
      .map(({ row }) => row),
  };
}

/**
 * A list that makes the elements for its items only as they are asked for.
 * @template Item
 * @param {Item[]} items
 * @param {number} first
 * @param {(item: Item, index: number) => HTMLElement} element
 */
function paged(items, first, element) {
  const [list, more] = [make("div", ""), button("row more", () => grow(PAGE))];
  const grow = (/** @type {number} */ count) => {
    const start = list.childElementCount;
    list.append(...items.slice(start, start + count).map((item, k) => element(item, start + k)));
    more.textContent = `${items.length - list.childElementCount} more …`;
    more.hidden = list.childElementCount === items.length;
  };
  grow(first);
  return make("div", "", list, more);
}

/** @type {(row: Row, actions: Actions) => HTMLElement} */
function rowButton(row, { choose }) {
  const heading = make(
    "span",
    "heading",
    make("b", "", named(row.name)),
    " ",
    make("span", "faint", named(row.owner ?? "")),
  );
  const chosen = () => {
    choose(row);
    node.ariaCurrent = "true";
  };
  const node = button("row", chosen, heading, make("span", row.failed ? "failed" : "", named(row.text)));
  return node;
}

/** @type {(group: Group, isOpen: boolean, actions: Actions) => HTMLElement} */
function group({ title, rows }, isOpen, actions) {
  const summary = make("summary", "", capitalised(title.replace("_", " ")), make("span", "count", String(rows.length)));
  const list = paged(rows, isOpen ? WORST : 3 * WORST, (row) => rowButton(row, actions));
  return Object.assign(make("details", "", summary, list), { open: isOpen });
}

/** @type {(scene: Scene, actions: Actions) => HTMLElement} */
function parts(scene, actions) {
  const { bodies } = scene.facts;
  /** @type {Map<Body, HTMLInputElement>} */
  const boxes = new Map();
  const isShown = (/** @type {Body} */ body) => body.elements.some((element) => !scene.hidden.has(element));
  document.addEventListener("shown", () => boxes.forEach((box, body) => (box.checked = isShown(body))));
  const only = (/** @type {Body} */ body) => {
    scene.hide(
      bodies.flatMap(({ elements }) => elements),
      true,
    );
    actions.hide(body.elements, false);
    actions.fit();
  };
  return paged(bodies, PAGE, (body, index) => {
    const box = Object.assign(make("input", ""), { type: "checkbox", checked: isShown(body), ariaLabel: "Shown" });
    box.addEventListener("change", () => actions.hide(body.elements, !box.checked));
    boxes.set(body, box);
    const copies = make("span", "faint", body.copies.length > 1 ? ` × ${body.copies.length}` : "");
    const [{ colour: first }] = body.elements;
    const colour =
      first && body.elements.every((own) => `${own.colour}` === `${first}`) ? first : colourOf(body, index);
    const details = make(
      "details",
      "",
      make("summary", "", swatch(isCurve(body) ? INK : colour), named(body.name || "Unnamed part"), copies),
    );
    const elements = () =>
      paged(body.elements, PAGE, ({ name, label, kind, degrees }, place) => {
        const text = degrees.length > 0 ? `${kind}, degree ${degrees.join(" × ")}` : kind;
        return rowButton({ name, owner: label, text, element: [index, place] }, actions);
      });
    details.addEventListener("toggle", () => details.append(elements()), { once: true });
    const controls = make(
      "span",
      "",
      button("link", () => only(body), "only"),
      box,
    );
    return make("div", "part", details, ...(bodies.length > 1 ? [controls] : []));
  });
}

/** @param {Facts} facts */
function about({ version, files, bound, unit, remark }) {
  const sentences = [
    bound && `The picture is proved to be within ${bound}${unit} of the exact shapes.`,
    "Normals, curvatures and distances are measured on the exact shapes, and interpolated between vertices.",
    remark,
    `Made by bezkit ${version} from ${files.length > 1 ? "these files" : "this file"}, with SHA-256:`,
  ];
  const identities = files.map(({ name, bytes, checksum }) =>
    make(
      "p",
      "",
      named(name),
      make("span", "faint", `, ${bytes.toLocaleString("en")} bytes`),
      make("div", "checksum faint", checksum),
    ),
  );
  return [make("p", "faint", sentences.filter(Boolean).join(" ")), ...identities];
}
