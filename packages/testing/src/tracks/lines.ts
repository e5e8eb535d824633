import type { Report } from "./report.ts";
import { type FormatReader, TRACK_LIMITS } from "./track.ts";

export interface LineReader {
  read(text: string, line: number): void;
  end?(): void;
}

export function byLine(reader: LineReader, report: Report): FormatReader {
  let rest = "";
  let line = 1;
  const checked = (text: string): string => {
    if (text.length > TRACK_LIMITS.characters) throw report.tooLong(line, "this line");
    return text;
  };
  return {
    write(text) {
      const lines = text.split("\n");
      lines[0] = rest + lines[0]!;
      rest = lines.pop()!;
      for (const whole of lines) reader.read(checked(whole), line++);
      checked(rest);
    },
    end() {
      // Old Windows tools end a file with Ctrl-Z.
      reader.read(rest.replace("\x1a", ""), line);
      reader.end?.();
    },
  };
}
