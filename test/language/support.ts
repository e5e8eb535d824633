import { createPdp, evaluate, isError, PolicyError } from "@geosapl/pdp";

export const ERROR = Symbol("an error value");
const SUBSCRIPTION = { subject: { id: "kim", level: 2 }, action: "open", resource: { gate: 4 } };
const QUIET = { info() {}, warn() {}, error() {} };

export async function valueOf(expression, variables = {}) {
  const value = await evaluate(expression, { variables });
  return isError(value) ? ERROR : value;
}

/** A configuration under which the vote of a lone document is the decision. */
export function transparent(variables = {}) {
  return { algorithm: { votingMode: "UNIQUE", defaultDecision: "ABSTAIN", errorHandling: "PROPAGATE" }, variables };
}

/** The decision, which must be the same whether the subscription is read in place or copied. */
export async function decide(documents, subscription = {}, config = transparent()) {
  const pdp = await createPdp({ documents: [documents].flat(), config, logger: QUIET });
  try {
    const asked = { ...SUBSCRIPTION, ...subscription };
    const inPlace = pdp.decideOnceSync(asked);
    for await (const copied of pdp.decide(asked)) {
      if (copied.decision !== inPlace.decision) throw new Error(`${inPlace.decision}, but ${copied.decision} streamed`);
      break;
    }
    return inPlace;
  } finally {
    await pdp.close();
  }
}

export async function verdictOf(documents, subscription?, config?) {
  return (await decide(documents, subscription, config)).decision;
}

export async function refusalOf(documents, config?) {
  try {
    await decide(documents, {}, config);
  } catch (error) {
    if (error instanceof PolicyError) return error;
    throw error;
  }
  throw new Error("the documents were accepted");
}
