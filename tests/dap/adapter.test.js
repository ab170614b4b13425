// The debug adapter, as an editor uses it.

import assert from "node:assert/strict";
import { readFileSync, readdirSync } from "node:fs";
import { test } from "node:test";
import { URL } from "node:url";

import { Session } from "./session.js";

const CALLS = ["1#0XG+iE", "2#0XG8Xg", "9#Xg"].join("\n");
/** Counts r20 up to 9, passing 2:10 after each increment. */
const COUNTER = [">20] v", '     >(")v', "^ v?,8(  <", "  E"].join("\n");

test("a program runs to its end, and its output arrives", async (t) => {
  const session = await Session.open(t, CALLS);
  await session.launch();
  const terminated = session.client.waitForEvent("terminated");
  assert.deepEqual(await session.until("exited", "configurationDone"), { exitCode: 0 });
  await terminated;
  assert.equal(session.output.stdout, "17");
});

test("the test client's own breakpoint scenario passes", async (t) => {
  const { client, program } = await Session.open(t, CALLS);
  await client.hitBreakpoint({ program, window: false }, { path: program, line: 2, column: 6 });
});

test("steps go one cell, over a call, out of it, and back", async (t) => {
  const session = await Session.open(t, CALLS);
  await session.launch({ stopOnEntry: true }, [{ line: 1, column: 5 }]);
  assert.equal(await session.stop("configurationDone"), "entry 1:1");
  assert.equal(await session.stop("stepIn"), "step 1:2");
  assert.equal(await session.stop("continue"), "breakpoint 1:5");
  assert.equal(await session.stop("next"), "step 1:6");
  assert.equal(await session.stop("stepBack"), "step 2:8 1:5");
  await session.setBreakpoints([{ line: 3, column: 2 }]);
  assert.equal(await session.stop("reverseContinue"), "breakpoint 3:2 2:5 1:5");
  assert.equal(await session.stop("stepOut"), "step 2:6 1:5");
  await session.setBreakpoints([]);
  assert.equal(await session.stop("reverseContinue"), "entry 1:1");
});

test("a line breakpoint stops where a path enters the row", async (t) => {
  const session = await Session.open(t, ["v   E", "> v ^", "  > ^"].join("\n"));
  await session.launch({}, [{ line: 2 }]);
  assert.equal(await session.stop("configurationDone"), "breakpoint 2:1");
  assert.equal(await session.stop("continue"), "breakpoint 2:5");
});

for (const condition of ["x == 2", "column == 3"]) {
  test(`the condition ${condition} picks one cell of a line`, async (t) => {
    const session = await Session.open(t, CALLS);
    await session.launch({}, [{ line: 2, condition }]);
    assert.equal(await session.stop("configurationDone"), "breakpoint 2:3 1:5");
  });
}

test("conditions, hit counts and log messages apply", async (t) => {
  const session = await Session.open(t, COUNTER);
  const [first] = await session.launch({}, [
    { line: 2, column: 10, condition: "r20 > 3", hitCondition: "2" },
    { line: 3, column: 10, logMessage: "n={r20}" },
  ]);
  const stopped = await session.until("stopped", "configurationDone");
  assert.deepEqual(stopped.hitBreakpointIds, [first.id]);
  assert.equal(await session.evaluate("r20"), "5");
  assert.equal(session.output.console, "n=1\nn=2\nn=3\nn=4\n");
});

test("a breakpoint that cannot work says why", async (t) => {
  const session = await Session.open(t, CALLS);
  const wishes = [{ line: 9 }, { line: 1, condition: "typo" }, { line: 1, hitCondition: "often" }];
  const answers = await session.launch({}, wishes);
  assert.ok(answers.every(({ verified }) => !verified));
  assert.match(answers.map(({ message }) => message).join(), /outside.*`typo`.*not a hit count/);
});

test("breakpoints and configurationDone may come before the launch", async (t) => {
  const session = await Session.open(t, CALLS);
  await session.client.initializeRequest();
  await session.setBreakpoints([{ line: 1, column: 1 }]);
  await session.send("configurationDone");
  assert.equal(await session.stop("launch", { program: session.program, window: false }), "breakpoint 1:1");
});

test("columns are UTF-16 units, counted from where the editor counts", async (t) => {
  const session = await Session.open(t, "😀😀12E");
  await session.send("initialize", { adapterID: "gpx", linesStartAt1: false, columnsStartAt1: false });
  await session.send("launch", { program: session.program, window: false });
  await session.setBreakpoints([{ line: 0, column: 5 }]);
  assert.equal(await session.stop("configurationDone"), "breakpoint 0:5");
  assert.equal(await session.evaluate("x"), "3");
});

test("the stack and the registers are read, set and watched", async (t) => {
  const session = await Session.open(t, "3#4+5](*i7)E");
  await session.launch({}, [{ line: 1, column: 4 }]);
  await session.stop("configurationDone");
  const { variablesReference, values } = await session.scope("Stack");
  assert.deepEqual(values, { s0: "4", s1: "3" });
  const set = await session.send("setVariable", { variablesReference, name: "s0", value: "s1 + 15" });
  assert.equal(set.value, "18");
  await session.evaluate("r5 = 2", "repl");
  assert.equal((await session.scope("Registers")).values["r5 (radius)"], "2");
  await assert.rejects(session.evaluate("nothing"), /no variable `nothing`/);

  const { dataId } = await session.send("dataBreakpointInfo", { name: "r5 (radius)" });
  await session.send("setDataBreakpoints", { breakpoints: [{ dataId }] });
  assert.equal(await session.stop("continue"), "data breakpoint 1:12");
  assert.equal(session.output.stdout, "42");
});

test("an endless program is paused, and a restart reads the file again", async (t) => {
  const session = await Session.open(t, "1+");
  await session.launch();
  await session.send("configurationDone");
  assert.match(await session.stop("pause"), /^pause 1:[12]$/);
  await session.setBreakpoints([{ line: 1, column: 2 }]);
  session.save("7E");
  assert.equal(await session.stop("restart"), "breakpoint 1:2");
  assert.equal(await session.evaluate("s0"), "7");
});

test("input comes from the launch, or else from the console", async (t) => {
  const given = await Session.open(t, "0J2*iE");
  await given.launch({ input: "4\n" });
  await given.until("terminated", "configurationDone");
  assert.equal(given.output.stdout, "8");

  const typed = await Session.open(t, "0J2*iE");
  await typed.launch();
  assert.match((await typed.until("output", "configurationDone")).output, /Waiting for input/);
  await typed.until("terminated", "evaluate", { expression: "21", context: "repl" });
  assert.equal(typed.output.stdout, "42");
});

test("a run-time error stops where it happened, and can be stepped back from", async (t) => {
  const session = await Session.open(t, "+>\n<<", "test.b");
  await session.launch();
  assert.equal(await session.stop("configurationDone"), "exception 2:2");
  assert.match(await session.stop("stepBack"), /^step 2:[12]$/);
  assert.equal(await session.stop("continue"), "exception 2:2");
  assert.deepEqual(await session.until("exited", "continue"), { exitCode: 1 });
});

test("without debugging, breakpoints do not stop", async (t) => {
  const session = await Session.open(t, CALLS);
  await session.launch({ noDebug: true, stopOnEntry: true }, [{ line: 1 }]);
  await session.until("terminated", "configurationDone");
});

test("a launch that fails names the cause", async (t) => {
  const session = await Session.open(t, "+]", "test.b");
  const launch = (args) => session.send("launch", { window: false, ...args });
  await assert.rejects(launch({}), /missing field `program`/);
  await assert.rejects(launch({ program: `${session.program}x` }), /cannot read it/);
  await assert.rejects(launch({ program: session.program }), /test\.b:1:2: /);
  await assert.rejects(session.send("stepIn"), /send launch first/);
});

test("where no window can open, the session goes on without one", async (t) => {
  const session = await Session.open(t, CALLS);
  await session.launch({ window: undefined }, [{ line: 3 }]);
  assert.equal(await session.stop("configurationDone"), "breakpoint 3:1 2:5 1:5");
  assert.match(session.output.console, /^Running without a window/);
});

const examples = new URL("../../examples/", import.meta.url);
for (const extension of ["gpx", "opx", "gemooy", "gamelang", "grawlix"]) {
  test(`a .${extension} example stops at a breakpoint, and travels back to it`, async (t) => {
    const name = readdirSync(examples).find((file) => file.endsWith(`.${extension}`));
    const session = await Session.open(t, readFileSync(new URL(name, examples)), name);
    await session.launch({ stopOnEntry: true, input: "5\n" });
    await session.stop("configurationDone");
    await session.stop("stepIn");
    const [, line, column] = (await session.stop("stepIn")).split(/[ :]/);
    await session.setBreakpoints([{ line: Number(line), column: Number(column) }]);
    await session.stop("stepIn");
    for (const travel of ["reverseContinue", "continue"]) {
      assert.equal(await session.stop(travel), `breakpoint ${line}:${column}`);
      assert.equal(await session.evaluate("step"), "2");
      await session.stop("stepBack");
    }
  });
}
