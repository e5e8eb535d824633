import { truncateSync } from "node:fs";
import { join } from "node:path";
import AdmZip from "adm-zip";
import { listed, MIB, padded, PERMIT, positionAt, times, write } from "../inputs.js";
import { command, permit, permitFrom } from "../product.js";

const POINT = '{"type":"Point","coordinates":[1,2]}';
const KML = "<kml><Placemark><Point><coordinates>1,2</coordinates></Point></Placemark></kml>";

const policyFolder = (folder, files) => write(folder, { "p.sapl": PERMIT, ...files });
const lineOf = (count) => listed('{"type":"LineString","coordinates":[', count, (n) => `[${positionAt(n)}]`, ",", "]}");
const filesOf = (count, name, content) => Object.fromEntries(times(count, (n) => [name(n), content(n)]));

function zip(files) {
  const archive = new AdmZip();
  for (const [name, content] of Object.entries(files)) archive.addFile(name, Buffer.from(content));
  return archive.toBuffer();
}

function bundleOf(folder, files) {
  write(folder, { "site.saplbundle": zip({ "pdp.json": '{"configurationId":"a"}', "p.sapl": PERMIT, ...files }) });
  return { bundle: { file: join(folder, "site.saplbundle"), allowUnsigned: true } };
}

/** At the limit, a file that blanks fill up; past it, one that the file system need not even store. */
const bytesOf = (file, text, mebibytes) => ({
  within: mebibytes * MIB,
  past: [mebibytes * MIB + 1, 8192 * MIB],
  refusal: new RegExp(`${mebibytes} MiB`),
  input(bytes, folder) {
    policyFolder(folder, { [file]: padded(text, Math.min(bytes, mebibytes * MIB)) });
    truncateSync(join(folder, file), bytes);
    return folder;
  },
});

export const trials = [
  {
    name: "Bytes of pdp.json",
    ...bytesOf("pdp.json", "{}", 64),
    use: permitFrom,
  },
  {
    name: "Values in pdp.json",
    large: true,
    within: 9_999_990,
    past: [10_000_001, 22_000_000],
    refusal: /10000000 values/,
    input: (count, folder) =>
      policyFolder(folder, { "pdp.json": listed('{"variables":{"a":[', count, () => "{}", ",", "]}}") }),
    use: permitFrom,
  },
  {
    name: "Bytes of secrets.json",
    ...bytesOf("secrets.json", "{}", 16),
    use: permitFrom,
  },
  {
    name: "Bytes of a fence file",
    large: true,
    ...bytesOf("fences/a.geojson", POINT, 256),
    use: permitFrom,
  },
  {
    name: "Bytes of a folder",
    large: true,
    within: 4,
    past: [5],
    refusal: /1024 MiB/,
    input: (count, folder) =>
      policyFolder(
        folder,
        filesOf(
          count,
          (n) => `fences/f${n}.geojson`,
          () => padded(POINT, 255 * MIB),
        ),
      ),
    use: permitFrom,
  },
  {
    name: "Positions in a fence file",
    large: true,
    within: 3_000_000,
    past: [3_000_001, 15_000_000],
    refusal: /3000000|10000000 values/,
    input: (count, folder) => policyFolder(folder, { "fences/a.geojson": lineOf(count) }),
    use: permitFrom,
  },
  {
    name: "Values in a fence file with a feature a line",
    large: true,
    within: 100_000,
    past: [7_000_000],
    refusal: /10000000 values/,
    input: (count, folder) => policyFolder(folder, { "fences/a.geojson": listed("", count, () => POINT, "\n", "") }),
    use: permitFrom,
  },
  {
    name: "Values in all fences",
    large: true,
    within: 2,
    past: [3, 12],
    refusal: /20000000 values/,
    input: (count, folder) =>
      policyFolder(
        folder,
        filesOf(
          count,
          (n) => `fences/f${n}.geojson`,
          () => lineOf(3_000_000),
        ),
      ),
    use: permitFrom,
  },
  {
    name: "Bytes that a KMZ unpacks to",
    large: true,
    within: 256 * MIB,
    past: [256 * MIB + 1, 500 * MIB],
    refusal: /256 MiB/,
    input: (bytes, folder) => policyFolder(folder, { "fences/a.kmz": zip({ "doc.kml": KML.padEnd(bytes) }) }),
    use: permitFrom,
  },
  {
    name: "Files in a KMZ",
    within: 10_000,
    past: [10_001],
    refusal: /10000/,
    input: (count, folder) => {
      const icons = filesOf(
        count - 1,
        (n) => `${n}.png`,
        () => "",
      );
      return policyFolder(folder, { "fences/a.kmz": zip({ "doc.kml": KML, ...icons }) });
    },
    use: permitFrom,
  },
  {
    name: "Bytes of a bundle",
    past: [256 * MIB + 1, 8192 * MIB],
    refusal: /256 MiB/,
    input: (bytes, folder) => {
      const options = bundleOf(folder, {});
      truncateSync(options.bundle.file, bytes);
      return options;
    },
    use: permit,
  },
  {
    name: "Bytes that a bundle's fence unpacks to",
    large: true,
    within: 256 * MIB,
    past: [256 * MIB + 1],
    refusal: /256 MiB/,
    input: (bytes, folder) => bundleOf(folder, { "fences/a.geojson": POINT.padEnd(bytes) }),
    use: permit,
  },
  {
    name: "Files in a bundle",
    large: true,
    within: 29_990,
    past: [30_001],
    refusal: /30000/,
    input: (count, folder) =>
      bundleOf(
        folder,
        filesOf(
          count - 2,
          (n) => `fences/f${n}.geojson`,
          () => POINT,
        ),
      ),
    use: permit,
  },
  {
    name: "Characters of a name in a bundle",
    within: 255,
    past: [256, 60_000],
    refusal: /255|1024 bytes/,
    input: (length, folder) => bundleOf(folder, { [".sapl".padStart(length, "q")]: 'policy "q" permit' }),
    use: permit,
  },
  {
    name: "Bytes of a subscription file",
    ...bytesOf("ask.txt", '{"subject":1,"action":2,"resource":3}', 64),
    use: (folder) => command(["check", "--dir", folder, "-f", join(folder, "ask.txt")]),
  },
];
