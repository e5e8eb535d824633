import {
  type Data,
  defineFunction,
  defineLibrary,
  type FunctionDefinition,
  type Library,
  param,
} from "@geosapl/engine";
import { hashParameter } from "./algorithms.ts";
import { coversAddress, coversHost } from "./alternative-names.ts";
import { type Certificate, certificate, LONGEST_INTEGER } from "./certificate.ts";
import { example, EXAMPLE_SHA1 } from "./example.ts";
import { formatInstant } from "./instant.ts";
import { LONGEST_TEXT } from "./pem.ts";
import { validityAttributes, validityFunctions } from "./validity.ts";

interface Extractor {
  readonly name: string;
  readonly description: string;
  /** What it gives for the example certificate. */
  readonly result: Data;
  readonly run: (certificate: Certificate) => unknown;
}

function extractor({ result, ...definition }: Extractor): FunctionDefinition {
  const examples = [example(`x509.${definition.name}(certificate)`, result)];
  return defineFunction({ ...definition, parameters: [certificate], examples });
}

const extractors = [
  extractor({
    name: "extractSubjectDn",
    description:
      "The subject's distinguished name, as RFC 2253 writes it. `CN`, `C`, `L`, `ST`, `STREET`, `O`, `OU`, `UID` and " +
      '`DC` are text, with a backslash before each of `,=+<>#;"\\` and before spaces at either end. Any other part, ' +
      "such as an e-mail address, is `OID=#hex`. Compare the whole name where you can: `O=Acme` is also a part of `O=Acme Rivals`.",
    result: "CN=truck-7,OU=Trucks,O=Example",
    run: ({ subject }) => subject,
  }),
  extractor({
    name: "extractIssuerDn",
    description: "The issuer's distinguished name, written as by `extractSubjectDn`.",
    result: "CN=Fleet CA,O=Example",
    run: ({ issuer }) => issuer,
  }),
  extractor({
    name: "extractCommonName",
    description:
      "The subject's common name, without escapes; an error if it has none. " +
      "Of several, it is the first in the certificate, which `extractSubjectDn` writes last.",
    result: "truck-7",
    run({ commonName }) {
      if (commonName === undefined) throw new Error("the certificate's subject has no common name");
      return commonName;
    },
  }),
  extractor({
    name: "extractSerialNumber",
    description: "The serial number, as a text of decimal digits. OpenSSL and nginx show it in hex.",
    result: "4711",
    run: ({ serialNumber }) => serialNumber,
  }),
  extractor({
    name: "extractNotBefore",
    description: "The start of the period of validity, in UTC.",
    result: "2020-01-01T00:00:00Z",
    run: ({ notBefore }) => formatInstant(notBefore),
  }),
  extractor({
    name: "extractNotAfter",
    description: "The end of the period of validity, in UTC.",
    result: "2021-01-01T00:00:00Z",
    run: ({ notAfter }) => formatInstant(notAfter),
  }),
  extractor({
    name: "extractSubjectAltNames",
    description:
      "The subject's alternative names, or `[]`. `type` is `dNSName`, `iPAddress`, `rfc822Name`, " +
      "`uniformResourceIdentifier`, `directoryName` or `registeredID`; or, with base64 DER as the value, `otherName`, " +
      "`x400Address` or `ediPartyName`. An IPv6 address has all eight groups, as in `2001:db8:0:0:0:0:0:1`.",
    result: [
      { type: "dNSName", value: "*.fleet.example" },
      { type: "iPAddress", value: "192.0.2.7" },
    ],
    run: ({ alternativeNames }) => alternativeNames,
  }),
];

const parseCertificate = defineFunction({
  name: "parseCertificate",
  description:
    "An object with `version`, `serialNumber`, `subject`, `issuer`, `notBefore`, `notAfter`, `signatureAlgorithm` and " +
    "`publicKey`. Algorithms have their Java names, and rare ones their OID.",
  parameters: [certificate],
  examples: [
    example("x509.parseCertificate(certificate).signatureAlgorithm", "SHA256withECDSA"),
    example("x509.parseCertificate(certificate).publicKey", { algorithm: "EC", format: "X.509" }),
  ],
  run: ({ version, serialNumber, subject, issuer, notBefore, notAfter, signatureAlgorithm, keyAlgorithm }) => ({
    version,
    serialNumber,
    subject,
    issuer,
    notBefore: formatInstant(notBefore),
    notAfter: formatInstant(notAfter),
    signatureAlgorithm,
    publicKey: { algorithm: keyAlgorithm, format: "X.509" },
  }),
});

const extractFingerprint = defineFunction({
  name: "extractFingerprint",
  description: "The hash of the certificate's DER, in lower-case hex.",
  parameters: [certificate, hashParameter],
  examples: [example('x509.extractFingerprint(certificate, "SHA-1")', EXAMPLE_SHA1)],
  run: ({ native }, hash) => hash(native.raw),
});

const matchesFingerprint = defineFunction({
  name: "matchesFingerprint",
  description: "Whether the certificate has this fingerprint.",
  parameters: [certificate, param.text("fingerprint", "Hex in either case, with or without colons."), hashParameter],
  examples: [example(`x509.matchesFingerprint(certificate, "${EXAMPLE_SHA1.toUpperCase()}", "SHA-1")`, true)],
  run: ({ native }, expected, hash) => hash(native.raw) === expected.trim().replaceAll(":", "").toLowerCase(),
});

const hasDnsName = defineFunction({
  name: "hasDnsName",
  description:
    "Whether a `dNSName` or a common name of the subject matches, in either case. A `*` counts only as the whole first " +
    "label, before at least two more, and stands for one label of letters, digits and hyphens. " +
    "The common name counts even beside alternative names, so the issuer must vouch for it too.",
  parameters: [certificate, param.text("name", "A host name in ASCII (`xn--` for others), with no dot at its end.")],
  examples: [
    example('x509.hasDnsName(certificate, "gate.fleet.example")', true),
    example('x509.hasDnsName(certificate, "north.gate.fleet.example")', false),
  ],
  run: ({ native }, name) => coversHost(native, name),
});

const hasIpAddress = defineFunction({
  name: "hasIpAddress",
  description:
    "Whether an `iPAddress` among the alternative names is this address, however it is spelled. " +
    "False for a text that is no address.",
  parameters: [certificate, param.text("address", "IPv4 or IPv6.")],
  examples: [example('x509.hasIpAddress(certificate, "::ffff:192.0.2.7")', true)],
  run: ({ native }, address) => coversAddress(native, address),
});

export const x509: Library = defineLibrary({
  name: "x509",
  hasPureFunctions: true,
  description: [
    "Reads X.509 certificates. **Nothing here checks a signature, a chain or a revocation**, and anyone can make a " +
      "certificate with any subject and issuer. Pass only one that your TLS endpoint has verified. With nginx, set " +
      "`ssl_verify_client on` and forward `$ssl_client_escaped_cert` in a header.",
    "A certificate is PEM, URL-encoded PEM or base64 DER. Of a PEM chain, the first one counts. The text has at most " +
      `${LONGEST_TEXT} characters, 20000 ASN.1 elements in 32 levels, and a serial number of ${LONGEST_INTEGER} bytes. ` +
      "Anything else is an error.",
    "In the examples, `certificate` was issued to `truck-7` for the year 2020.",
  ].join("\n\n"),
  functions: [
    parseCertificate,
    ...extractors,
    extractFingerprint,
    matchesFingerprint,
    hasDnsName,
    hasIpAddress,
    ...validityFunctions,
  ],
  attributes: validityAttributes,
});
