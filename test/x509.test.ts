import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { get } from "node:https";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { isError, VirtualClock } from "@geosapl/engine";
import { evaluate } from "@geosapl/pdp";
import { describe, expect, test } from "vitest";
import { freePort } from "./support/mosquitto.ts";
import { hasNginx, startNginx } from "./support/nginx.ts";
import { ANYONE, folderWith, openPdp, verdictsOf } from "./support/pdp.ts";
import { installed } from "./support/programs.ts";

const DAY = 86_400_000;
const [START, END] = [Date.parse("2030-01-01T00:00:00Z"), Date.parse("2031-01-01T00:00:00Z")];
const EC = "ec -pkeyopt ec_paramgen_curve:P-256";

/** A new self-signed certificate, by default for the year 2030. */
function issue({
  subject = "/O=Example/OU=Trucks/CN=truck-7",
  names = "DNS:gate.example,DNS:*.fleet.example,IP:192.0.2.7,IP:2001:db8::1",
  serial = "1267",
  key = EC,
  mask = "utf8only",
  period = ["300101000000Z", "310101000000Z"],
} = {}) {
  const config = `[ca]\ndefault_ca=own\n[own]\ndatabase=index\nserial=serial\nnew_certs_dir=.\ndefault_md=default
policy=none\ncopy_extensions=copy\n[none]\n[office]\nO=Example\nCN=Office
[req]\ndistinguished_name=none\nstring_mask=${mask}\n${names && `req_extensions=names\n[names]\nsubjectAltName=${names}`}\n`;
  const cwd = folderWith({ config, index: "", serial: `${serial}\n` });
  const openssl = (words, ...rest) =>
    execFileSync("openssl", [...words.split(" "), ...rest], { cwd, stdio: "pipe", encoding: "utf8" }).replace(
      /\n$/,
      "",
    );
  openssl(
    `req -new -config config -utf8 -multivalue-rdn -nodes -keyout key -out request -newkey ${key} -subj`,
    subject,
  );
  const dates = `-startdate ${period[0]} -enddate ${period[1]}`;
  openssl(`ca -batch -config config -selfsign -keyfile key -preserveDN -notext -in request -out pem ${dates}`);
  const pem = readFileSync(join(cwd, "pem"), "utf8");
  return { pem, folder: cwd, ask: (words, ...rest) => openssl(`x509 -in pem -noout ${words}`, ...rest) };
}

const derOf = (pem) => Buffer.from(pem.replace(/-----.*-----/g, ""), "base64");

async function call(name, ...values) {
  const list = values.map((_, at) => `values[${at}]`).join(", ");
  const result = await evaluate(`x509.${name}(${list})`, { variables: { values } });
  return isError(result) ? `error: ${result.message}` : result;
}

describe.skipIf(!installed("openssl"))("x509", () => {
  test.each([
    ["special characters", '/O=Ships, Cranes \\+ Co/CN=a<b>;"c"\\\\d'],
    ["a hash and spaces at the ends", "/O=#1/CN= padded "],
    ["domain components", "/DC=example/DC=fleet/C=DE/ST=HH/L=Hamburg/UID=u7/CN=x"],
    ["UTF-8", "/O=Fähre 港/CN=🚚"],
    ["TeletexString", "/CN=Fähre", "MASK:0x4"],
    ["BMPString", "/CN=Fähre 港", "MASK:0x800"],
  ])("writes a name with %s as OpenSSL does", async (_, subject, mask) => {
    const { pem, ask } = issue({ subject, mask });
    expect(`subject=${await call("extractSubjectDn", pem)}`).toBe(ask("-subject -nameopt RFC2253,-esc_msb"));
    expect(`issuer=${await call("extractIssuerDn", pem)}`).toBe(ask("-issuer -nameopt RFC2253,-esc_msb"));
  });

  test("keeps the certificate's order within a multi-valued part, which OpenSSL reverses", async () => {
    const { pem, ask } = issue({ subject: "/O=Example/CN=a+OU=b" });
    expect(ask("-subject -nameopt RFC2253")).toBe("subject=OU=b+CN=a,O=Example");
    expect(await call("extractSubjectDn", pem)).toBe("CN=a+OU=b,O=Example");
    expect(await call("extractCommonName", pem)).toBe("a");
  });

  test("lets no value pass for another part of the name", async () => {
    const { pem } = issue({ subject: "/emailAddress=a@b/OU=x,CN=root/CN=y,O=Example/CN=second" });
    expect(await call("extractSubjectDn", pem)).toBe(
      "CN=second,CN=y\\,O\\=Example,OU=x\\,CN\\=root,1.2.840.113549.1.9.1=#1603614062",
    );
    expect(await call("extractCommonName", pem)).toBe("y,O=Example");
    expect(await call("extractCommonName", issue({ subject: "/O=CN=root" }).pem)).toMatch(/^error: .*no common name/);
  });

  test.each(["00", "80", "20000000000001", "7F".padEnd(40, "E")])("reads the serial 0x%s exactly", async (serial) => {
    const { pem, ask } = issue({ serial });
    expect(await call("extractSerialNumber", pem)).toBe(String(BigInt(ask("-serial").replace("serial=", "0x"))));
  });

  test.each(["SHA-1", "SHA-256", "sha384", "SHA-512", "SHA3-256"])("has OpenSSL's %s fingerprint", async (hash) => {
    const { pem, ask } = issue();
    const [, printed] = ask(`-fingerprint -${hash.toLowerCase().replace("sha-", "sha")}`).split("=");
    expect(await call("extractFingerprint", pem, hash)).toBe(printed.replaceAll(":", "").toLowerCase());
    expect(await call("matchesFingerprint", pem, printed, hash)).toBe(true);
    for (const other of [printed.slice(0, -3), ""])
      expect(await call("matchesFingerprint", pem, other, hash)).toBe(false);
    expect(await call("matchesFingerprint", pem, printed, "MD5")).toMatch(/^error: .*expected one of SHA-1/);
  });

  test("matches hosts and addresses as OpenSSL does", async () => {
    const { pem, ask } = issue({
      names: "DNS:Gate.example,DNS:*.fleet.example,DNS:*.test,IP:192.0.2.7,IP:2001:db8::1",
    });
    for (const [name, option, matching, others] of [
      ["hasDnsName", "-checkhost", "gate.EXAMPLE a.fleet.example", "fleet.example a.b.fleet.example a.test 192.0.2.7"],
      ["hasIpAddress", "-checkip", "192.0.2.7 2001:DB8:0:0:0:0:0:1 2001:db8::1", "192.0.2.70 2001:db8::2 ::192.0.2.7"],
    ]) {
      for (const value of `${matching} ${others}`.split(" ")) {
        const expected = matching.split(" ").includes(value);
        expect([await call(name, pem, value), ask(option, value).includes("does match")], value).toEqual([
          expected,
          expected,
        ]);
      }
    }
  });

  test("unlike OpenSSL, takes the common name and mapped addresses, but no partial wildcard or parent", async () => {
    const { pem } = issue({ names: "DNS:g*.fleet.example,DNS:a.yard.example,IP:192.0.2.7,IP:fe80::1" });
    expect(await call("hasDnsName", pem, "truck-7")).toBe(true);
    for (const host of ["gate.fleet.example", ".yard.example", "a.yard.example\0", ""]) {
      expect(await call("hasDnsName", pem, host), host).toBe(false);
    }
    for (const address of ["::ffff:c000:207", "fe80::1%eth0"])
      expect(await call("hasIpAddress", pem, address)).toBe(true);
    for (const address of ["192.0.2.07", "truck-7", ""]) expect(await call("hasIpAddress", pem, address)).toBe(false);
  });

  test("lists each type of alternative name", async () => {
    const names =
      "email:a@b.example,URI:spiffe://fleet/7,IP:2001:db8::1,RID:1.2.3,dirName:office,otherName:1.2.3;UTF8:x";
    expect(await call("extractSubjectAltNames", issue({ names }).pem)).toEqual([
      { type: "rfc822Name", value: "a@b.example" },
      { type: "uniformResourceIdentifier", value: "spiffe://fleet/7" },
      { type: "iPAddress", value: "2001:db8:0:0:0:0:0:1" },
      { type: "registeredID", value: "1.2.3" },
      { type: "directoryName", value: "CN=Office,O=Example" },
      { type: "otherName", value: "MAkGAioDoAMMAXg=" },
    ]);
    expect(await call("extractSubjectAltNames", issue({ names: "" }).pem)).toEqual([]);
  });

  test.each([
    ["rsa:2048", "SHA256withRSA", "RSA"],
    ["ed25519", "Ed25519", "EdDSA"],
  ])("parses a certificate with an %s key, and both forms of time", async (key, signatureAlgorithm, algorithm) => {
    const { pem } = issue({ key, subject: "/CN=x", period: ["500101000000Z", "99991231235959Z"] });
    expect(await call("parseCertificate", pem)).toEqual({
      version: 3,
      serialNumber: "4711",
      subject: "CN=x",
      issuer: "CN=x",
      notBefore: "1950-01-01T00:00:00Z",
      notAfter: "9999-12-31T23:59:59Z",
      signatureAlgorithm,
      publicKey: { algorithm, format: "X.509" },
    });
  });

  test("reads a certificate however it was saved or sent", async () => {
    const { pem, ask } = issue();
    const base64 = derOf(pem).toString("base64");
    const forms = [
      base64,
      encodeURIComponent(base64),
      encodeURIComponent(pem),
      `\uFEFF${pem.replaceAll("\n", "\r\n")}`,
    ];
    forms.push(pem.replaceAll("\n", " "), pem + issue({ serial: "02" }).pem, `100% ${ask("-text")}\n${pem}`);
    for (const form of forms) expect(await call("extractSerialNumber", form)).toBe("4711");
  });

  test("says what is wrong with anything else, and does not quote it", async () => {
    const { pem, folder } = issue();
    const edited = (from, to) => btoa(derOf(pem).toString("latin1").replace(from, to));
    for (const [input, cause] of [
      [null, "expected a string"],
      ["", "empty"],
      [pem.slice(0, 200), "cut short"],
      [readFileSync(join(folder, "key"), "utf8"), "PEM or base64 DER$"],
      [btoa(pem), "not of an X.509 certificate$"],
      [edited(/$/, "\0"), "not of an X.509 certificate"],
      [edited("310101000000Z", "310230000000Z"), "malformed time"],
      [pem.padEnd(262_145), "at most 262144"],
      [issue({ names: "DNS:a,".repeat(20_000) + "DNS:a" }).pem, "ASN.1 is refused"],
    ]) {
      expect(await call("extractSubjectDn", input)).toMatch(new RegExp(`^error: .*${cause}`));
    }
  });

  test("isValidAt includes both ends, and refuses what is no instant", async () => {
    const { pem } = issue();
    for (const time of ["2030-01-01T00:00:00Z", "2031-01-01T01:00+01:00"])
      expect(await call("isValidAt", pem, time)).toBe(true);
    for (const time of ["2029-12-31T23:59:59.999999999Z", "2031-01-01T00:00:00.000000001Z"]) {
      expect(await call("isValidAt", pem, time)).toBe(false);
    }
    for (const time of ["2030-06-01", "2030-06-01T00:00:00", "2030-02-30T00:00:00Z"]) {
      expect(await call("isValidAt", pem, time)).toMatch(/^error: .*expected a time/);
    }
  });

  test.each([
    ["subject.<x509.isCurrentlyValid>", "DENY", [START, END + 1]],
    ["subject.<x509.isExpired>", "PERMIT", [START, END + 1]],
    ["!x509.isExpired(subject)", "PERMIT", [END + 1]],
    ["!x509.isExpired(pinned)", "PERMIT", [END + 1]],
    ["x509.remainingValidityDays(subject) >= 30", "PERMIT", [END - 30 * DAY + 1]],
    ["x509.remainingValidityDays(pinned) < 0", "DENY", [END + 1]],
  ])("a stream on %s is decided again on the millisecond", async (condition, first, changes) => {
    const { pem } = issue();
    const clock = new VirtualClock(START - DAY);
    const pdp = await openPdp({
      documents: [`policy "p" permit ${condition};`],
      config: { variables: { pinned: pem } },
      clock,
    });
    const verdicts = await verdictsOf(pdp.decide({ ...ANYONE, subject: pem }));
    for (const [index, time] of changes.entries()) {
      clock.advance(time - 1 - clock.now());
      expect(verdicts).toHaveLength(index + 1);
      clock.advance(1);
      expect(verdicts).toHaveLength(index + 2);
    }
    const second = first === "DENY" ? "PERMIT" : "DENY";
    expect(verdicts).toEqual([first, second, first].slice(0, changes.length + 1));
  });

  test.each([
    'var c = x509.parseCertificate(subject); c.subject =~ ".*O=Example"; c.issuer =~ "CN=truck-7,.*"; c.serialNumber in ["4711"]',
    'string.contains(x509.extractSubjectDn(subject), "OU=Trucks,O=Example")',
    'x509.extractIssuerDn(subject) =~ ".*,OU=Trucks,O=Example"',
    'x509.extractCommonName(subject) in ["truck-7", "truck-8"]',
    'x509.extractSerialNumber(subject) in ["4711"]',
    '!time.before(x509.extractNotBefore(subject), "2030-01-01T00:00:00Z")',
    "time.before(x509.extractNotAfter(subject), time.plusDays(<time.now>, 30))",
    'x509.matchesFingerprint(subject, resource, "SHA-256")',
    'var names = x509.extractSubjectAltNames(subject); "gate.example" in names[*].value',
    'x509.hasDnsName(subject, "north.fleet.example")',
    'x509.hasIpAddress(subject, "192.0.2.7")',
    "!x509.isExpired(subject)",
    'x509.isValidAt(subject, "2030-06-15T02:00:00Z")',
    "var days = x509.remainingValidityDays(subject); days > 0; days < 30",
  ])("a policy tells two certificates apart by %s", async (body) => {
    const { pem, ask } = issue();
    const period = ["200101000000Z", body.includes("NotAfter") ? "400101000000Z" : "210101000000Z"];
    const other = issue({ subject: "/CN=stranger", names: "", serial: "02", period });
    const pdp = await openPdp({ documents: [`policy "p" permit ${body};`], clock: new VirtualClock(END - 10 * DAY) });
    const resource = ask("-fingerprint -sha256").split("=")[1];
    expect(await pdp.decideOnce({ ...ANYONE, subject: pem, resource })).toEqual({ decision: "PERMIT" });
    expect(await pdp.decideOnce({ ...ANYONE, subject: other.pem, resource })).toEqual({ decision: "DENY" });
  });

  test.skipIf(!hasNginx)("reads the certificate that nginx forwards", async () => {
    const { pem, folder } = issue({ names: "IP:127.0.0.1", period: ["700101000000Z", "99991231235959Z"] });
    const port = await freePort();
    const temporary = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"].map((use) => `${use}_temp_path ${use};`);
    const prefix = folderWith({
      "nginx.conf": `daemon off; pid pid; events {}
        http { access_log off; ${temporary.join(" ")}
          server { listen 127.0.0.1:${port} ssl; ssl_certificate ${folder}/pem; ssl_certificate_key ${folder}/key;
            ssl_client_certificate ${folder}/pem; ssl_verify_client on;
            location / { return 200 "$ssl_client_escaped_cert|$ssl_client_fingerprint|$ssl_client_s_dn"; } } }`,
    });
    await startNginx(prefix);

    const options = {
      host: "127.0.0.1",
      port,
      ca: pem,
      cert: pem,
      key: readFileSync(join(folder, "key")),
      agent: false,
    };
    const [response] = await once(get(options), "response");
    const [forwarded, fingerprint, subject] = (await text(response)).split("|");
    expect(forwarded).toMatch(/^-----BEGIN%20CERTIFICATE-----%0A/);
    expect(await call("extractFingerprint", forwarded, "SHA-1")).toBe(fingerprint);
    expect(await call("extractSubjectDn", forwarded)).toBe(subject);
  });
});
