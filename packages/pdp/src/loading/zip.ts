// The one place that knows adm-zip, which is loaded only when an archive is.
import { createRequire } from "node:module";
import { messageOf } from "@geosapl/engine";
import { PolicyError } from "@geosapl/language";

interface AdmEntry {
  readonly entryName: string;
  readonly isDirectory: boolean;
  readonly header: { readonly size: number; readonly compressedSize: number; readonly encrypted: boolean };
  /** Stops inflating at the declared size, and checks the CRC. */
  getData(): Buffer;
}

interface AdmZip {
  getEntryCount(): number;
  getEntries(): AdmEntry[];
  addFile(name: string, content: Buffer): unknown;
  toBuffer(): Buffer;
}

export interface ZipEntry {
  /** With `/` between the parts. */
  readonly name: string;
  /** The most that `read` takes or gives. */
  readonly size: number;
  read(): Buffer;
}

export interface ZipRules {
  readonly mostEntries: number;
  /** Throws a PolicyError. */
  readonly refuse: (message: string, code?: "LIMIT") => never;
  /** Hears each name, those of folders too, before anything is built for it. */
  readonly checkName?: (name: string) => void;
}

// adm-zip makes an entry for every folder above a file, which costs the square of a name's length.
const LONGEST_NAME = 1024;
const DEEPEST_NAME = 12;

const asBuffer = (bytes: Uint8Array): Buffer => Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);

function newZip(bytes?: Buffer, options?: object): AdmZip {
  const Zip = createRequire(import.meta.url)("adm-zip") as new (bytes?: Buffer, options?: object) => AdmZip;
  return new Zip(bytes, options);
}

/** The files of an archive, none of them unpacked yet. */
export function listZip(bytes: Uint8Array, { mostEntries, refuse, checkName }: ZipRules): ZipEntry[] {
  const attempt = <T>(what: string, step: () => T): T => {
    try {
      return step();
    } catch (cause) {
      if (cause instanceof PolicyError) throw cause;
      const isLarger = (cause as NodeJS.ErrnoException).code === "ERR_BUFFER_TOO_LARGE";
      const why = isLarger ? "it is larger than its header says" : messageOf(cause).replace("ADM-ZIP: ", "");
      return refuse(`cannot unpack ${what}: ${why}`);
    }
  };
  const decode = (written: Buffer): string => {
    if (written.length > LONGEST_NAME) refuse(`a name in the archive is longer than ${LONGEST_NAME} bytes`, "LIMIT");
    const name = written.toString().replaceAll("\\", "/");
    if (name.split("/").length > DEEPEST_NAME) refuse(`a path in the archive has over ${DEEPEST_NAME} parts`, "LIMIT");
    checkName?.(name);
    return name;
  };

  const decoder = { decode, encode: (name: string) => Buffer.from(name) };
  const zip = attempt("the archive", () => newZip(asBuffer(bytes), { decoder }));
  if (zip.getEntryCount() > mostEntries) refuse(`the archive holds more than ${mostEntries} files`, "LIMIT");
  return attempt("the archive", () => zip.getEntries())
    .filter(({ isDirectory }) => !isDirectory)
    .map((entry) => {
      const { entryName: name, header } = entry;
      const read = (): Buffer =>
        header.encrypted ? refuse(`${name} is protected by a password`) : attempt(name, () => entry.getData());
      return { name, size: Math.max(header.size, header.compressedSize), read };
    });
}

export function writeZip(files: Iterable<readonly [name: string, content: Uint8Array]>): Buffer {
  const zip = newZip();
  for (const [name, content] of files) zip.addFile(name, asBuffer(content));
  return zip.toBuffer();
}
