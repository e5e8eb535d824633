// node open-streams.js URL COUNT BYTES: a client in a process of its own, so that it takes none of the server's files.
import { ASK, post } from "./product.js";

const [url, count, bytes] = process.argv.slice(2);
const body = JSON.stringify(ASK).padEnd(Number(bytes));
for (let opened = 0; opened < Number(count); opened++) await post(url, "decide", body);
process.exit(0);
