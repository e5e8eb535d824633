import { KIB, MIB, nest, times } from "../inputs.js";
import { asResource } from "../product.js";

const SCHEMA = "type Query { next: Query, id: ID }";

/** A faulty query is a result and not an error. */
const validQuery = (expression) => async (resource) => {
  const { valid, errors } = await asResource(expression)(resource);
  if (!valid) throw new Error(JSON.stringify(errors));
};

export const trials = [
  {
    name: "Repeats of a string",
    within: 10_000,
    past: [10_001, 2_000_000_000],
    refusal: /10000/,
    input: (count) => count,
    use: asResource('string.repeat("ab", resource)'),
  },
  {
    name: "Padding of a string",
    within: 10_000,
    past: [10_001, 2_000_000_000],
    refusal: /10000/,
    input: (length) => length,
    use: asResource('string.leftPad("", resource, "0")'),
  },
  {
    name: "Length of a string that a function builds",
    within: 4096,
    past: [4097, 1_000_000],
    refusal: /16777216/,
    input: (length) => "a".repeat(length),
    use: asResource('string.replace(resource, "a", resource)'),
  },
  {
    name: "Items of a range",
    within: 65_535,
    past: [65_536, 2_000_000_000],
    refusal: /65535/,
    input: (count) => count,
    use: asResource("array.range(1, resource)"),
  },
  {
    name: "Items of a cross product",
    within: 255,
    past: [256, 500_000],
    refusal: /65535/,
    input: (count) => times(count, (n) => n),
    use: asResource("array.crossProduct(resource, resource)"),
  },
  {
    name: "Items of an array that a function builds",
    large: true,
    within: 99_999,
    past: [100_001, 5_000_000],
    refusal: /10000000/,
    input: (count) => new Array(count).fill(0),
    use: asResource(`array.concatenate(${times(100, () => "resource")})`),
  },
  {
    name: "Years",
    within: 99_999,
    past: [100_000, 9_000_000_000_000],
    refusal: /outside -99999 to 99999/,
    input: (year) => year - 2000,
    use: asResource('time.plusYears("2000-01-01T00:00:00Z", resource)'),
  },
  {
    name: "Characters of a certificate",
    past: [262_145, 16 * MIB],
    refusal: /262144/,
    input: (length) => "A".repeat(length),
    use: asResource("x509.parseCertificate(resource)"),
  },
  {
    name: "Levels of a certificate",
    past: [33, 40_000],
    refusal: /certificate/,
    input: (levels) => Buffer.from(nest("3080", "", "0000", levels), "hex").toString("base64"),
    use: asResource("x509.parseCertificate(resource)"),
  },
  {
    name: "Bytes of a GraphQL query",
    within: 512 * KIB,
    past: [512 * KIB + 1, 16 * MIB],
    refusal: /524288 bytes/,
    input: (bytes) => `{${"id ".repeat(170_000)}}`.padEnd(bytes),
    use: validQuery("graphql.analyzeQuery(resource)"),
  },
  {
    name: "Levels of a GraphQL query",
    within: 200,
    past: [201, 50_000],
    refusal: /200 levels/,
    input: (levels) => nest("{next", "", "}", levels),
    use: validQuery("graphql.analyzeQuery(resource)"),
  },
  {
    name: "Bytes of a GraphQL schema",
    within: 2 * MIB,
    past: [2 * MIB + 1, 16 * MIB],
    refusal: /2097152 bytes/,
    input: (bytes) => SCHEMA.padEnd(bytes),
    use: validQuery('graphql.validateQuery("{id}", resource)'),
  },
  {
    name: "Time to validate a GraphQL query",
    past: [170_000],
    refusal: /500 ms|Validation aborted/,
    input: (fields) => `{${"id ".repeat(fields)}}`,
    use: validQuery(`graphql.validateQuery(resource, "${SCHEMA}")`),
  },
];
