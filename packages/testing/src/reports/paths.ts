import { relative, sep } from "node:path";

/** Tools look a report's files up from the project's root, which is taken to be the working directory. */
export function reportPath(file: string): string {
  return relative(".", file).split(sep).join("/");
}
