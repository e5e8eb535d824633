import { hash } from "node:crypto";
import { expect, test } from "vitest";
import { digestOf } from "./header-digest.ts";

test("each header of a connection gets its own digest", () => {
  const connection = {};
  for (const header of ["Bearer a1", "Bearer a1", "Bearer a2", "Bearer a", "Bearer a2", "Xearer a2"]) {
    expect(digestOf(header, connection)).toBe(hash("sha256", header, "base64"));
  }
});
