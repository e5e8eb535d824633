// Each stands for a product that breaks a limit in one way, which the trial must notice.
import { MIB } from "./inputs.js";

const refuse = (message) => {
  throw new Error(message);
};
const past = { past: [2], refusal: /too large/, input: (size) => size };

export const trials = [
  { name: "if too much is accepted", ...past, use() {}, fault: "2 was accepted" },
  { name: "if the limit is refused", ...past, within: 1, use: () => refuse("too large"), fault: "1 was refused" },
  { name: "on another error", ...past, use: () => refuse("out of stack"), fault: "for another reason" },
  { name: "on a crash", ...past, use: () => process.exit(3), fault: "crashed" },
  {
    name: "on a hang",
    ...past,
    caps: { seconds: 1 },
    use: () => new Promise(() => setInterval(() => {}, 1000)),
    fault: "took more than 1 s",
  },
  {
    name: "if the heap runs out",
    ...past,
    caps: { heapMb: 32 },
    use: () => Array.from({ length: 1000 }, () => new Array(100_000).fill(0)),
    fault: "a heap of more than 32 MB",
  },
  {
    name: "on too much memory outside the heap",
    ...past,
    caps: { residentMb: 100 },
    use: () => refuse(`too large: ${Buffer.alloc(128 * MIB, 1).length}`),
    fault: "more than 100 MB",
  },
];
