import type { Socket } from "node:net";
import { type PeerCertificate, TLSSocket } from "node:tls";
import { type Outcome, refusal } from "./outcome.ts";

const UNTRUSTED = refusal(401, "the client certificate is not trusted");
const UNLISTED = refusal(401, "the client certificate is not among those allowed");
const EXPIRED = refusal(401, "the client certificate has expired");

/** Judges the certificate of a connection. The judgement is undefined if it has none. */
export function certificateJudge(allowed: true | readonly string[]): (socket: Socket) => Outcome | undefined {
  const judged = new WeakMap<Socket, Outcome>();
  return (socket) => {
    let outcome = judged.get(socket);
    if (!outcome && socket instanceof TLSSocket) {
      outcome = judge(socket, allowed);
      if (outcome) judged.set(socket, outcome);
    }
    // A connection, or a resumed session, can outlive its certificate.
    return outcome?.ok && !(Date.now() < (outcome.expiresAt ?? 0)) ? EXPIRED : outcome;
  };
}

function judge(socket: TLSSocket, allowed: true | readonly string[]): Outcome | undefined {
  // Empty without a certificate, and null once the socket is closed. `authorized` alone proves no certificate.
  const certificate = socket.getPeerCertificate() as Partial<PeerCertificate> | null;
  if (!certificate?.fingerprint256 || !certificate.valid_to) return undefined;
  if (!socket.authorized) return UNTRUSTED;
  // Several common names come as an array, and name nobody.
  const commonName: unknown = certificate.subject?.CN;
  const name = typeof commonName === "string" ? commonName : undefined;
  if (allowed !== true && (name === undefined || !allowed.includes(name))) return UNLISTED;
  return { ok: true, client: name ?? certificate.fingerprint256, expiresAt: Date.parse(certificate.valid_to) };
}
