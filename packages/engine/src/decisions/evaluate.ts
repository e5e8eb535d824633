import { type ParsedExpression, PolicyError } from "@geosapl/language";
import { Broker } from "../broker/broker.ts";
import { Watcher } from "../broker/watcher.ts";
import type { Run } from "../compiler/compiled.ts";
import type { Environment } from "../compiler/environment.ts";
import { compileExpression } from "../compiler/expression.ts";
import { Frame } from "../compiler/frame.ts";
import { Unit, Variables } from "../compiler/unit.ts";
import type { Snapshot } from "../subscription.ts";
import { ErrorValue, messageOf, type Value } from "../values/value.ts";
import type { EngineSettings } from "./engine.ts";

/** The first value of an expression. Its sources are released before it resolves. Rejects with a PolicyError. */
export async function evaluateExpression(
  { source, expression }: ParsedExpression,
  environment: Environment,
  snapshot: Snapshot,
  { clock, logger, lingerMs }: EngineSettings,
): Promise<Value> {
  const unit = new Unit(source, environment);
  const { run } = compileExpression(expression, { unit, variables: new Variables() });
  if (unit.errors.length > 0) throw new PolicyError(unit.errors);

  const broker = new Broker(clock, logger, lingerMs);
  const value = await new Promise<Value>((resolve) => {
    const watcher = new ExpressionWatcher(broker, run, snapshot, resolve);
    broker.dispatcher.batch(() => watcher.refresh());
  });
  await broker.close();
  return value;
}

class ExpressionWatcher extends Watcher {
  constructor(
    broker: Broker,
    private readonly run: Run,
    private readonly snapshot: Snapshot,
    private readonly onValue: (value: Value) => void,
  ) {
    super(broker);
  }

  protected evaluate(): void {
    const frame = new Frame(this.snapshot.subscription, this.snapshot.isJson, this, undefined);
    try {
      const value = this.run(frame);
      if (frame.waits === 0) this.onValue(value);
    } catch (cause) {
      this.onValue(new ErrorValue(`the evaluation failed: ${messageOf(cause)}`));
    }
  }
}
