// The least that a JSON service on node:http does. It prints its URL.
import { createServer } from "node:http";

const server = createServer((request, response) => {
  const chunks = [];
  request.on("data", (chunk) => chunks.push(chunk));
  request.on("end", () => {
    const { action } = JSON.parse((chunks.length === 1 ? chunks[0] : Buffer.concat(chunks)).toString());
    const json = action === "open" ? '{"decision":"PERMIT"}' : '{"decision":"DENY"}';
    response.writeHead(200, { "Content-Type": "application/json", "Content-Length": json.length });
    response.end(json);
  });
});
server.listen(0, "127.0.0.1", () => console.log(`http://127.0.0.1:${server.address().port}`));
