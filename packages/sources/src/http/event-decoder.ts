import { createParser } from "eventsource-parser";

// The parser's buffer also holds the field name of the line that it is reading.
const FIELD_NAME_ROOM = 16;

/**
 * Gives a function that takes the bytes of an event stream, cut anywhere, and throws at bad text or an oversized event.
 * An event without a name is a "message" (HTML standard, "Interpreting an event stream").
 */
export function eventDecoder(maxBytes: number, onEvent: (name: string, data: string) => void): (chunk: Buffer) => void {
  const oversize = (): Error => new Error(`an event is over the limit of ${maxBytes} bytes`);
  const parser = createParser({
    maxBufferSize: maxBytes + FIELD_NAME_ROOM,
    onError({ type }) {
      // The standard has unknown fields ignored.
      if (type === "max-buffer-size-exceeded") throw oversize();
    },
    onEvent({ event = "message", data }) {
      if (Buffer.byteLength(data) > maxBytes) throw oversize();
      onEvent(event, data);
    },
  });
  const decoder = new TextDecoder("utf-8", { fatal: true });
  let isAfterReturn = false;

  return (chunk) => {
    let text: string;
    try {
      text = decoder.decode(chunk, { stream: true });
    } catch (cause) {
      throw new Error("the event stream is not valid UTF-8 text", { cause });
    }
    if (text === "") return;
    const rest = isAfterReturn && text.startsWith("\n") ? text.slice(1) : text;
    isAfterReturn = text.endsWith("\r");
    // The parser would hold back an event that ends in CR until more comes, and take quadratic time over many of them.
    parser.feed(rest.replace(/\r\n?/g, "\n"));
  };
}
