import { expect, test } from "vitest";
import { serve } from "./support.ts";

const PATH = "/access/v1/evaluations";
const ENTITY = { type: "t", id: "1" };
const DEFAULTS = { subject: ENTITY, action: { name: "open" }, resource: ENTITY, context: { shift: "day" } };
const [YES, NO] = [{}, { context: { shift: "night" } }];
const verdictsOf = async (response) => (await response.json()).evaluations.map(({ decision }) => decision);

test.for([
  [undefined, [YES, NO, YES], [true, false, true]],
  ["execute_all", [{ action: { name: "sign" } }, { subject: null }, YES], [false, false, true]],
  ["deny_on_first_deny", [YES, NO, YES], [true, false]],
  ["deny_on_first_deny", [{ resource: {} }, YES], [false]],
  ["permit_on_first_permit", [NO, YES, YES], [false, true]],
])("a batch under %s, case %#, logs only the PERMITs that it answers", async ([semantic, evaluations, expected]) => {
  const entries = [];
  const { post } = await serve({ decisionLog: { write: (entry) => void entries.push(entry) } });
  const body = { ...DEFAULTS, evaluations, options: { evaluations_semantic: semantic } };
  const response = await post(PATH, body, { "X-Request-ID": "r1" });
  expect(response.headers.get("x-request-id")).toBe("r1");
  const answers = (await response.clone().json()).evaluations;
  expect(await verdictsOf(response)).toEqual(expected);
  expect(entries.filter(({ decision }) => decision === "PERMIT").map(({ subscriptionId }) => +subscriptionId)).toEqual(
    answers.flatMap(({ context }, index) => (context.sapl.decision === "PERMIT" ? [index] : [])),
  );
});

test("a write that fails ends deny_on_first_deny, and the PERMITs after it are retracted", async () => {
  const entries = [];
  const write = async (entry) => {
    if (entry.subscriptionId === "0") throw new Error("full");
    entries.push(entry);
  };
  const { post } = await serve({ decisionLog: { write } });
  const options = { evaluations_semantic: "deny_on_first_deny" };
  expect(await verdictsOf(await post(PATH, { ...DEFAULTS, evaluations: [YES, YES], options }))).toEqual([false]);
  expect(entries).toMatchObject([{ decision: "PERMIT" }, { subscriptionId: "1", retracted: true }]);
});

test.for([undefined, []])("with %j for evaluations, it is a single one", async (evaluations) => {
  const { post } = await serve();
  expect(await (await post(PATH, { ...DEFAULTS, evaluations })).json()).toMatchObject({ decision: true });
  expect((await post(PATH, { evaluations })).status).toBe(400);
});

test.for([
  [{ evaluations: {} }, 400, "list of objects"],
  [{ evaluations: [1] }, 400, "list of objects"],
  [{ evaluations: [YES], options: { evaluations_semantic: "toString" } }, 400, "evaluations_semantic"],
  [{ evaluations: Array(5).fill(YES) }, 400, "limits.maxSubscriptions"],
  [{ evaluations: Array(4).fill(YES), context: { note: "x".repeat(300) } }, 413, "defaults filled in"],
])("refusal %#", async ([body, status, reason]) => {
  const { post } = await serve({ limits: { maxSubscriptions: 4, maxBodyBytes: 1000 } });
  const response = await post(PATH, { ...DEFAULTS, ...body });
  expect([response.status, (await response.json()).error]).toEqual([status, expect.stringContaining(reason)]);
});

test.for([undefined, "https://pdp.example.com/site"])("the metadata under the public URL %s", async (publicUrl) => {
  const { url } = await serve({ publicUrl });
  const base = publicUrl ?? url;
  expect(await (await fetch(`${url}/.well-known/authzen-configuration`)).json()).toEqual({
    policy_decision_point: base,
    access_evaluation_endpoint: `${base}/access/v1/evaluation`,
    access_evaluations_endpoint: base + PATH,
  });
});
