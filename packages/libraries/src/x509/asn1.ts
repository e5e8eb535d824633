import { type BaseBlock, Constructed, fromBER, ObjectIdentifier } from "asn1js";

export type Element = BaseBlock;

const LIMITS = { maxDepth: 32, maxNodes: 20_000 };
const CONTEXT_SPECIFIC = 3;

export function decode(der: Uint8Array): Element {
  const { offset, result } = fromBER(der, LIMITS);
  if (offset !== der.length) throw new Error(`the certificate's ASN.1 is refused: ${result.error || "trailing bytes"}`);
  return result;
}

export function childrenOf(element: Element | undefined): Element[] {
  if (!(element instanceof Constructed)) throw new Error("the certificate lacks an ASN.1 sequence");
  return element.valueBlock.value;
}

/** The `n` of an element that is tagged `[n]`. */
export function contextTag({ idBlock }: Element): number | undefined {
  return idBlock.tagClass === CONTEXT_SPECIFIC ? idBlock.tagNumber : undefined;
}

/** A copy of the element's tag, length and content. */
export function encodingOf(element: Element): Buffer {
  return Buffer.from(element.valueBeforeDecodeView);
}

export function contentOf(element: Element): Buffer {
  if (element.idBlock.isConstructed) throw new Error("the certificate holds a value in pieces, which DER forbids");
  return encodingOf(element).subarray(element.idBlock.blockLength + element.lenBlock.blockLength);
}

export function oidOf(element: Element | undefined): string {
  if (!(element instanceof ObjectIdentifier)) throw new Error("the certificate lacks an object identifier");
  return element.getValue();
}
