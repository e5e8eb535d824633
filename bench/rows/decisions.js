import assert from "node:assert/strict";
import { createRequire } from "node:module";
import { createPdp } from "geosapl";
import { brazil, BRAZIL_BOX, positionsIn, seededRandom } from "../support/data.js";
import { jstsLocator } from "../support/peers.js";
import { duration, faster } from "../support/row.js";
import { checkAgreement, race } from "../support/timing.js";

const require = createRequire(import.meta.url);
const SILENT = { info() {}, warn() {}, error() {} };
const MANY = 10_000;

const policy = (index) => `policy "door ${index}" permit
  subject.role == "role${index}"; action == "open"; resource.type == "door";
  geo.within(resource.position, fences.brazil);`;

/** As a service has them, fresh from JSON. Each matches one policy, so each needs the geometry. */
function requests(roles) {
  const random = seededRandom(7);
  const all = positionsIn(BRAZIL_BOX, 4096).map((coordinates) => ({
    subject: { role: `role${Math.floor(random() * roles)}` },
    action: "open",
    resource: { type: "door", position: { type: "Point", coordinates } },
  }));
  return JSON.parse(JSON.stringify(all));
}

async function geosapl(count, fence) {
  const documents = Array.from({ length: count }, (_, index) => policy(index));
  const start = performance.now();
  const pdp = await createPdp({ documents, fences: { brazil: fence }, logger: SILENT });
  const loadMs = performance.now() - start;
  return { loadMs, permits: (request) => pdp.decideOnceSync(request).decision === "PERMIT" };
}

async function casbin(isInside) {
  // Its CommonJS build is the faster one.
  const { newEnforcer, newModelFromString, StringAdapter } = require("casbin");
  const model = newModelFromString(`[request_definition]
    r = role, act, type, position
    [policy_definition]
    p = role, act, type
    [policy_effect]
    e = some(where (p.eft == allow))
    [matchers]
    m = r.role == p.role && r.act == p.act && r.type == p.type && inside(r.position)`);
  const enforcer = await newEnforcer(model, new StringAdapter("p, role0, open, door"));
  await enforcer.addFunction("inside", isInside);
  return ({ subject, action, resource }) =>
    enforcer.enforceSync(subject.role, action, resource.type, resource.position.coordinates);
}

/** It has no geometry, so it is told the answer, which is worked out before the clock starts. */
function cedar(isInside, all) {
  const { preparsePolicySet, statefulIsAuthorized } = require("@cedar-policy/cedar-wasm/nodejs");
  const staticPolicies = `permit (principal == Role::"role0", action == Action::"open", resource is Door)
    when { context.inside };`;
  assert.equal(preparsePolicySet("doors", { staticPolicies }).type, "success");
  const callFor = ({ subject, action, resource }) => ({
    principal: { type: "Role", id: subject.role },
    action: { type: "Action", id: action },
    resource: { type: "Door", id: "7" },
    context: { inside: isInside(resource.position.coordinates) },
    preparsedPolicySetId: "doors",
    entities: [],
  });
  const calls = new Map(all.map((request) => [request, callFor(request)]));
  return (request) => statefulIsAuthorized(calls.get(request)).response.decision === "allow";
}

export async function measure() {
  const fence = brazil();
  const isInside = jstsLocator(fence.geometry);
  const forOne = requests(1);
  const one = await geosapl(1, fence);
  const contenders = { ours: one.permits, casbin: await casbin(isInside), cedar: cedar(isInside, forOne) };
  checkAgreement(contenders, forOne);
  const times = race(contenders, forOne);

  const many = await geosapl(MANY, fence);
  const forMany = requests(MANY);
  const bySize = {
    one: (index) => one.permits(forOne[index]),
    same: (index) => many.permits(forOne[index]),
    varied: (index) => many.permits(forMany[index]),
  };
  checkAgreement(bySize, [...forOne.keys()]);
  const sized = race(bySize, [...forOne.keys()]);
  const scaled = (work, time) => ({
    work,
    ours: duration(time),
    beside: `one policy: ${duration(sized.one)}`,
    value: time / sized.one,
    unit: "× the time",
    atMost: 2,
  });

  const work = "Decide: role, action, type, inside Brazil";
  return [
    faster(work, times.ours, "Casbin with jsts", times.casbin, 10),
    faster(work, times.ours, "cedar-wasm", times.cedar, 100),
    scaled("10,000 such policies, the same one matching", sized.same),
    scaled("10,000 such policies, another matching each time", sized.varied),
    {
      work: "Load 10,000 such policies",
      ours: duration(many.loadMs * 1e6),
      value: many.loadMs / 1000,
      unit: " s",
      atMost: 2,
    },
  ];
}
