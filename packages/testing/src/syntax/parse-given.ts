import type { Algorithm } from "@geosapl/language";
import { attributeCall, functionCall } from "./parse-matcher.ts";
import { instant } from "./parse-time.ts";
import { object, value, valueOrError } from "./parse-value.ts";
import type { TestCursor } from "./test-cursor.ts";
import type { Given, Report } from "./tree.ts";

const VOTING_MODES = [
  ...["priority deny", "priority permit", "priority suspend"],
  ...["unanimous strict", "unanimous", "unique", "first"],
];
const ITEMS = [
  ...(["document", "documents", "configuration", "pdp-configuration", "variables", "secrets"] as const),
  ...(["function", "attribute", "low-latency-mode", "clock", "device"] as const),
];

/** given: ('given' ('-' item)+)? */
export function given(cursor: TestCursor): Given {
  const block: Given = { functions: [], attributes: [], reports: [] };
  if (cursor.accept("given")) cursor.dashed(() => item(cursor, block));
  return block;
}

/** Of two mocks that fit equally well the earlier answers, so the scenario's come first. */
export function layOver(outer: Given, inner: Given): Given {
  const ids = new Set(inner.attributes.map(({ id }) => id));
  return {
    ...outer,
    ...inner,
    functions: [...inner.functions, ...outer.functions],
    attributes: [...inner.attributes, ...outer.attributes.filter(({ id }) => !ids.has(id))],
    reports: [...outer.reports, ...inner.reports],
  };
}

/** report: object 'reports' value */
export function report(cursor: TestCursor): Report {
  return cursor.written(() => {
    const device = object(cursor);
    cursor.expect("reports");
    return { kind: "report", device, payload: value(cursor) } as const;
  });
}

function item(cursor: TestCursor, block: Given): void {
  const { line } = cursor;
  const name = (): string => cursor.expectString("a name").text;
  const word = cursor.acceptOneOf(ITEMS);
  switch (word) {
    case "document":
      block.documents = { line, value: { names: [name()], isUnit: true } };
      break;
    case "documents":
      block.documents = { line, value: { names: cursor.separated(",", name), isUnit: false } };
      break;
    case "configuration":
      block.configuration = { line, value: name() };
      break;
    case "pdp-configuration":
      block.pdpConfiguration = { line, value: name() };
      break;
    case "variables":
    case "secrets":
      block[word] = { line, value: object(cursor) };
      break;
    case "function": {
      const call = functionCall(cursor);
      cursor.expectWords("maps to");
      block.functions.push({ call, result: valueOrError(cursor) });
      break;
    }
    case "attribute":
      attributeMock(cursor, block);
      break;
    case "low-latency-mode":
      // It tunes the reference's compiler, and changes no decision.
      cursor.expectOneOf("true or false", ["true", "false"]);
      break;
    case "clock":
      block.startMs = instant(cursor);
      break;
    case "device":
      block.reports.push(report(cursor));
      break;
    case undefined:
      block.algorithm = { line, value: algorithm(cursor) };
  }
}

/** attributeMock: string attributeCall ('emits' valueOrError)? */
function attributeMock(cursor: TestCursor, block: Given): void {
  const token = cursor.expectString("the mock's id");
  const id = token.text;
  if (block.attributes.some((mock) => mock.id === id)) {
    cursor.fail(token, `this block has a mock "${id}" already`, undefined, "DUPLICATE_NAME");
  }
  const call = attributeCall(cursor);
  block.attributes.push({ id, call, ...(cursor.accept("emits") && { initial: { value: valueOrError(cursor) } }) });
}

/** algorithm: votingMode 'or' default (','? 'errors' errorHandling)? */
function algorithm(cursor: TestCursor): Algorithm {
  const mode = cursor.acceptOneOf(VOTING_MODES) ?? cursor.failAmong("a precondition", [...ITEMS, ...VOTING_MODES]);
  cursor.expect("or");
  const otherwise = cursor.expectOneOf("a default decision", ["deny", "permit", "suspend", "abstain"]);
  // Unlike in a policy set, errors propagate unless it says otherwise.
  const errors = cursor.acceptOneOf([", errors", "errors"])
    ? cursor.expectOneOf("what errors do", ["abstain", "propagate"])
    : "propagate";
  return {
    votingMode: mode.toUpperCase().replace(" ", "_"),
    defaultDecision: otherwise.toUpperCase(),
    errorHandling: errors.toUpperCase(),
  } as Algorithm;
}
