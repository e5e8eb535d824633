import { type AttributeDefinition, type Data, equals, type FunctionDefinition, gatherRest } from "@geosapl/engine";
import { isError, type JsonObject, param, type Parameter, parameterAt, type StandIns } from "@geosapl/engine";
import { takesCount, type Value, type WatchContext } from "@geosapl/engine";
import type { AttributeMock, ScenarioNode } from "../syntax/tree.ts";
import { bestMock, type Call } from "./matchers.ts";

const ANY_ARGUMENTS = param.rest(param.any("arguments"));

type Watching = ReturnType<Extract<AttributeDefinition, { watch: unknown }>["watch"]>;

/** A mocked attribute's present value, and who reads it. */
interface Channel extends AttributeMock {
  current: { readonly value: Value } | undefined;
  readonly readers: Set<WatchContext>;
}

/** Stands in for the names that a scenario mocks or counts, and for those that no library has. */
export class Mocks implements StandIns {
  /** Every call of a function, and each distinct call of an attribute. */
  readonly calls: Record<"function" | "attribute", Call[]> = { function: [], attribute: [] };
  readonly #channels: Channel[];
  /** The broker shares a source only among calls of the same definition. */
  readonly #forms = new Map<string, AttributeDefinition[]>();

  constructor(private readonly scenario: ScenarioNode) {
    this.#channels = scenario.given.attributes.map((mock) => ({ ...mock, current: mock.initial, readers: new Set() }));
  }

  /** The ids of the mocks that are read and have given nothing yet. */
  get silent(): string[] {
    return this.#channels.filter(({ current, readers }) => !current && readers.size > 0).map(({ id }) => id);
  }

  emit(id: string, value: Value): void {
    const channel = this.#channels.find((each) => each.id === id);
    if (!channel) throw new Error(`no attribute mock has the id "${id}"`);
    channel.current = { value };
    const readers = [...channel.readers];
    readers[0]?.batch(() => readers.forEach((reader) => send(reader, value)));
  }

  functions(name: string, [own]: readonly FunctionDefinition[]): FunctionDefinition[] {
    const mocks = this.scenario.given.functions.filter(({ call }) => call.name === name);
    if (own && mocks.length === 0 && !this.#isCounted(name)) return [];
    const calls = this.calls.function;
    const takesErrors = own?.parameters.some((parameter) => parameter.takesErrors) ?? false;
    const standIn: FunctionDefinition = {
      name,
      parameters: [{ ...ANY_ARGUMENTS, takesErrors }],
      volatile: true,
      run(rest) {
        const call = { name, args: rest as Data[] };
        calls.push(call);
        const mock = bestMock(mocks, call);
        if (mock && isError(mock.result)) throw new Error(mock.result.message);
        if (mock) return mock.result;
        if (!own) throw new Error("no library has this function, and no mock fits the call");
        return own.run.apply(this, readAll(own.parameters, call.args));
      },
    };
    return [standIn];
  }

  attributes(name: string, own: readonly AttributeDefinition[]): AttributeDefinition[] {
    const isMocked = this.#channels.some(({ call }) => call.name === name);
    const secrets = this.scenario.given.secrets?.value;
    if (own.length > 0 && !isMocked && !secrets && !this.#isCounted(name)) return [];

    const watch = (context: WatchContext, call: Call): Watching => {
      this.#note(call);
      const channel = bestMock(this.#channels, call);
      if (channel) return listen(channel, context);
      const real = own.find(({ entity }) => (entity === undefined) === (call.entity === undefined));
      if (real) return delegate(real, call, context, secrets);
      context.emit(isMocked ? undefined : new Error("no library has this attribute, and it has no mock"));
      return undefined;
    };
    const parameters = [ANY_ARGUMENTS];
    const forms = this.#forms.get(name) ?? [
      { name, parameters, watch: (context, args) => watch(context, { name, args: args as Data[] }) },
      {
        name,
        entity: param.any("entity"),
        parameters,
        watch: (context, entity, args) => watch(context, { name, entity: entity as Data, args: args as Data[] }),
      },
    ];
    this.#forms.set(name, forms);
    return forms;
  }

  #isCounted(name: string): boolean {
    return this.scenario.verifications.some(({ call }) => call.name === name);
  }

  #note(call: Call): void {
    const isSame = ({ name, entity, args }: Call): boolean =>
      name === call.name && equals(entity, call.entity) && equals(args, call.args);
    if (!this.calls.attribute.some(isSame)) this.calls.attribute.push(call);
  }
}

function listen(channel: Channel, context: WatchContext): Watching {
  channel.readers.add(context);
  if (channel.current) send(context, channel.current.value);
  return () => void channel.readers.delete(context);
}

function send(context: WatchContext, value: Value): void {
  context.emit(isError(value) ? new Error(value.message) : value);
}

function delegate(
  real: AttributeDefinition,
  call: Call,
  lent: WatchContext,
  secrets: JsonObject | undefined,
): Watching {
  const { entity, parameters = [] } = real;
  const inputs = entity
    ? readAll([entity, ...parameters], [call.entity, ...call.args])
    : readAll(parameters, call.args);
  const context = secrets ? { ...lent, signal: lent.signal, secrets } : lent;
  if ("watch" in real) return real.watch(context, ...inputs);
  const finish = (value: unknown): void => {
    context.emit(value);
    context.end();
  };
  const result = real.fetch(context, ...inputs);
  if (result instanceof Promise) result.then(finish, context.fail);
  else finish(result);
  return undefined;
}

/** The arguments as the real implementation takes them. */
function readAll(parameters: readonly Parameter[], values: readonly Value[]): unknown[] {
  if (!takesCount(parameters, values.length)) throw new Error("no mock fits, and the number of arguments is wrong");
  const read = values.map((value, index) => {
    const parameter = parameterAt(parameters, index);
    if (!isError(value)) return parameter.read(value, false);
    if (parameter.takesErrors) return value;
    throw new Error(value.message);
  });
  return gatherRest(parameters, read);
}
