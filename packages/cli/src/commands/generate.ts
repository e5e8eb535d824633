import { DEFAULT_PDP_ID, generateApiKey, generateBasic, type User } from "@geosapl/server/internal";
import type { Command } from "commander";
import { valueOption } from "../options.ts";
import { printLine } from "../stdout.ts";

interface Options {
  readonly id?: string;
  readonly pdpId?: string;
  readonly json?: true;
}

interface Generated {
  readonly user: User;
  /** What the client needs, under the names that --json prints. */
  readonly secrets: Readonly<Record<string, string>>;
  readonly lines: readonly string[];
  readonly curlOption: string;
}

export function define(command: Command): void {
  defineKind(command.command("apikey").description("make an API key, sent as a bearer token"), (id) => {
    const { key, user } = generateApiKey(id);
    return { user, secrets: { key }, lines: [`Key:      ${key}`], curlOption: `-H 'Authorization: Bearer ${key}'` };
  });
  defineKind(command.command("basic").description("make a user name and password for HTTP Basic"), (id) => {
    const { username, password, user } = generateBasic(id);
    const lines = [`Username: ${username}`, `Password: ${password}`];
    return { user, secrets: { username, password }, lines, curlOption: `-u ${username}:${password}` };
  });
}

function defineKind(command: Command, generate: (id: string | undefined) => Generated): void {
  command
    .addOption(valueOption("-i, --id <name>", "the client's name in logs; random by default"))
    .addOption(
      valueOption("-p, --pdp-id <name>", `the tenant of the server that takes it; "${DEFAULT_PDP_ID}" if none`),
    )
    .option("--json", "print one JSON object, with the configuration under `config`")
    .action((options: Options) => print(generate(options.id), options));
}

async function print({ user, secrets, lines, curlOption }: Generated, { pdpId, json }: Options): Promise<void> {
  if (/\p{Cc}/u.test(user.id + (pdpId ?? ""))) throw new Error("--id and --pdp-id must not hold control characters");
  const tenant = pdpId === undefined || pdpId === DEFAULT_PDP_ID ? {} : { pdpId };
  const config = { auth: { ...tenant, users: [{ ...user, ...tenant }] } };
  const forPeople = [
    `User ID:  ${user.id}`,
    ...lines,
    "",
    "The secret is shown only now. The server keeps its hash, in the file for `geosapl server --config`:",
    "",
    JSON.stringify(config, null, 2),
    "",
    "To try it:",
    "",
    `curl ${curlOption} \\`,
    "  -H 'Content-Type: application/json' \\",
    `  -d '{"subject":"alice","action":"open","resource":"gate"}' \\`,
    "  http://127.0.0.1:8080/api/pdp/decide-once",
  ];
  await printLine(json ? JSON.stringify({ id: user.id, ...secrets, config }) : forPeople.join("\n"));
  process.exitCode = 0;
}
