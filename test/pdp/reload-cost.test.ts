import { renameSync, symlinkSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { areAlike, identical } from "@geosapl/engine";
import { defineAttribute, defineFunction, defineLibrary, param } from "@geosapl/pdp";
import { describe, expect, test, vi } from "vitest";
import { YARD, zipOf } from "../bundle/support.ts";
import { ANYONE, circle, folderWith, openPdp, sensors, verdictsOf } from "../support/pdp.ts";

/** `probe.see` notes the constant that it is compiled with, and `probe.fold` the one that it is run with. */
function probe() {
  const [compiled, folded] = [[], []];
  const noting = { ...param.any("value"), read: (value) => void compiled.push(value) };
  const functions = [
    defineFunction({ name: "see", parameters: [noting, param.any("other")], run: () => true, volatile: true }),
    defineFunction({ name: "fold", parameters: [param.any("value")], run: (value) => folded.push(value), pure: true }),
  ];
  return { compiled, folded, libraries: [defineLibrary({ name: "probe", functions })] };
}

const FILES = {
  "pdp.json": '{"variables": {"zones": {"pit": {"depth": 1}, "open": true}}}',
  "a.sapl": 'policy "a" permit probe.see(fences.yard, subject); probe.fold(fences.yard) > 0;',
  "ban.sapl": 'policy "ban" deny subject == "nobody";',
  "fences/yard.geojson": YARD,
};
const BAN = { "ban.sapl": 'policy "ban" deny subject == "anyone";' };

/** Each puts a version of the files at the path. */
const SWAPS = {
  "a swapped link"(path, files) {
    symlinkSync(folderWith(files), `${path}.next`);
    renameSync(`${path}.next`, path);
  },
  "a renamed folder"(path, files, isFirst) {
    if (!isFirst) renameSync(path, join(folderWith({}), "old"));
    renameSync(folderWith(files), path);
  },
  "files written again"(path, files, isFirst) {
    if (isFirst) return renameSync(folderWith(files), path);
    for (const [name, content] of Object.entries(files)) {
      writeFileSync(join(path, name), content);
      utimesSync(join(path, name), 1, 1);
    }
  },
  "a new bundle": (path, files) => writeFileSync(path, zipOf(files)),
};

describe.each(Object.entries(SWAPS))("after %s", (name, swap) => {
  async function setUp(files = FILES) {
    const path = join(folderWith({}), "policies");
    swap(path, files, true);
    const { compiled, folded, libraries } = probe();
    const origin = name.includes("bundle") ? { bundle: { file: path, allowUnsigned: true } } : { directory: path };
    const pdp = await openPdp({ ...origin, libraries, watch: false });
    const change = async (changed) => {
      swap(path, { ...files, ...changed }, false);
      await pdp.reload();
    };
    return { pdp, compiled, folded, change };
  }

  test("an unchanged policy is not compiled again, and a changed one counts", async () => {
    const { pdp, compiled, change } = await setUp();
    const verdicts = await verdictsOf(pdp.decide(ANYONE));
    const id = pdp.status().configurationId;
    await change(BAN);
    expect(pdp.status().configurationId).not.toBe(id);
    await change({});
    expect([verdicts, compiled.length, pdp.status().configurationId]).toEqual([["PERMIT", "DENY", "PERMIT"], 1, id]);
  });

  test("an unchanged fence is the same object, and what was computed from it is kept", async () => {
    const { compiled, folded, change } = await setUp();
    await change({ "fences/other.geojson": YARD });
    await change({ "a.sapl": `${FILES["a.sapl"]} true;` });
    expect([compiled.length, new Set(compiled).size, folded.length]).toEqual([3, 1, 1]);
  });

  test("a changed fence of the same size reaches the unchanged policy", async () => {
    const { pdp, compiled, folded, change } = await setUp();
    const id = pdp.status().configurationId;
    await change({ "fences/yard.geojson": YARD.replaceAll("9", "7") });
    expect([new Set(compiled).size, folded.length]).toEqual([2, 2]);
    expect(pdp.status().configurationId).not.toBe(id);
  });

  test("the unchanged part of a variable is the same object, and the changed part counts", async () => {
    const policy = 'policy "a" permit probe.see(zones.pit, subject); zones.open;';
    const { pdp, compiled, change } = await setUp({ ...FILES, "a.sapl": policy });
    await change({ "pdp.json": FILES["pdp.json"].replace("true", "false") });
    expect([compiled.length, new Set(compiled).size, pdp.decideOnceSync(ANYONE).decision]).toEqual([2, 1, "DENY"]);
  });
});

describe("a reload with no change", () => {
  const open = (body, libraries, files = {}) =>
    openPdp({ directory: folderWith({ "p.sapl": `policy "p" permit ${body}`, ...files }), libraries, watch: false });

  test("calls a function again that is not known to be pure, for each document", async () => {
    let isOpen = true;
    const functions = [defineFunction({ name: "allowed", parameters: [], run: () => (isOpen ? "anyone" : "") })];
    const body = "subject == own.allowed();";
    const pdp = await open(body, [defineLibrary({ name: "own", functions })], {
      "q.sapl": `policy "q" permit ${body}`,
    });
    const verdicts = await verdictsOf(pdp.decide(ANYONE));
    isOpen = false;
    await pdp.reload();
    expect(verdicts).toEqual(["PERMIT", "DENY"]);
  });

  test("takes the first value of a head attribute anew", async () => {
    const sensor = sensors();
    sensor.set("a", true);
    const pdp = await open('"a".|<sensor.value>;', [sensor.library]);
    const verdicts = await verdictsOf(pdp.decide(ANYONE));
    sensor.set("a", false);
    await pdp.reload();
    expect(verdicts).toEqual(["PERMIT", "DENY"]);
  });

  test("gives a library new objects of settings, and repeats the warnings", async () => {
    const settings = new Set();
    const fetch = ({ variables }) => void settings.add(variables.OWN);
    const attributes = [defineAttribute({ name: "value", entity: param.text("name"), fetch })];
    const own = defineLibrary({ name: "own", variables: ["OWN"], attributes });
    const pdp = await open("subject.<own.value> == misspelt;", [own], { "pdp.json": '{"variables": {"OWN": {}}}' });
    pdp.decideOnceSync(ANYONE);
    await pdp.reload();
    pdp.decideOnceSync({ ...ANYONE, subject: "another" });
    expect([settings.size, pdp.status().warnings.length]).toEqual([2, 1]);
  });
});

test("a refused reload leaves the policies in force their objects of settings", async () => {
  const settings = new Set();
  const fetch = ({ variables }) => void settings.add(variables.OWN);
  const attributes = [defineAttribute({ name: "value", entity: param.text("name"), fetch })];
  const libraries = [defineLibrary({ name: "own", variables: ["OWN"], attributes })];
  const files = { "p.sapl": 'policy "p" permit subject.<own.value>;', "pdp.json": '{"variables": {"OWN": {}}}' };
  const directory = folderWith(files);
  const pdp = await openPdp({ directory, libraries, watch: false });
  pdp.decideOnceSync(ANYONE);
  writeFileSync(join(directory, "q.sapl"), "policy");
  await expect(pdp.reload()).rejects.toThrow();
  pdp.decideOnceSync({ ...ANYONE, subject: "another" });
  expect(settings.size).toBe(1);
});

test.each([
  ["changed", { type: "Polygon", coordinates: circle(101).coordinates }, false],
  ["has its keys in another order", { coordinates: circle(100).coordinates, type: "Polygon" }, true],
])("a fence that %s is not walked again for each source", (_, edited, isEqual) => {
  const [fence, { coordinates }] = [circle(100), edited];
  const read = vi.fn(() => coordinates);
  Object.defineProperty(edited, "coordinates", { get: read });
  const compare = () => expect(areAlike({ fence }, { fence: edited })).toBe(isEqual);
  compare();
  read.mockClear();
  compare();
  expect(read).not.toHaveBeenCalled();
});

test("two copies of a fence are compared once, whatever holds them", () => {
  const [fence, copy] = [circle(100), circle(100)];
  const read = vi.fn(() => fence.coordinates);
  Object.defineProperty(copy, "coordinates", { get: read });
  const other = structuredClone(fence);
  for (const device of [1, 2, 3]) expect(identical([device, { other }], [device, { other: copy }])).toBe(true);
  expect(read).toHaveBeenCalledTimes(1);
  expect(identical(other, circle(101))).toBe(false);
});
