import { getSystemErrorMap } from "node:util";
import { messageOf } from "@geosapl/engine";

/** Such as "permission denied", without the code, call and path that Node adds. */
export function systemReason(cause: unknown): string {
  return getSystemErrorMap().get((cause as NodeJS.ErrnoException).errno ?? 0)?.[1] ?? messageOf(cause);
}
