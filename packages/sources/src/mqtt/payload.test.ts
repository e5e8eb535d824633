import { expect, test } from "vitest";
import { decodePayload } from "./payload.ts";

const decode = (payload, format?) => decodePayload(Buffer.from(payload), format, 100);
const json = { contentType: "application/json" };

test.each([
  ['{"a":1}', undefined, { a: 1 }],
  ["\uFEFF \n[1]", undefined, [1]],
  ["42", undefined, "42"],
  ["", undefined, ""],
  ["[warn] low battery", undefined, "[warn] low battery"],
  ["42", json, 42],
  ["null", { contentType: "Application/Geo+JSON; charset=utf-8" }, null],
  ['{"a":1}', { contentType: "text/plain" }, '{"a":1}'],
  ["AB", { contentType: "application/octet-stream" }, [65, 66]],
  [[0xff, 0], undefined, [255, 0]],
])("reads %j marked %j", (payload, format, expected) => {
  expect(decode(payload, format)).toEqual(expected);
});

test.each([
  ['{"private":', json, /marked as JSON/],
  [[0xff], json, /not valid UTF-8/],
  [[0xff], { payloadFormatIndicator: true }, /not valid UTF-8/],
  ["private".repeat(20), undefined, /140 bytes is over maxPayloadSize/],
])("gives an error that does not quote the payload, case %#", (payload, format, message) => {
  const error = decode(payload, format);
  expect(error.message).toMatch(message);
  expect(error.message).not.toContain("private");
});
