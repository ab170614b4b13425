// The debug adapter, as an editor uses it.

import assert from "node:assert/strict";
import { readFileSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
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
  const asked = [{ line: 9 }, { line: 1, condition: "typo" }, { line: 1, hitCondition: "often" }];
  const answers = await session.launch({}, asked);
  assert.ok(answers.every(({ verified }) => !verified));
  assert.match(answers.map(({ message }) => message).join(), /outside.*`typo`.*not a hit count/);
});

test("a breakpoint that no run can reach is not verified", async (t) => {
  const messages = async (text, name, asked, args) => {
    const answers = await (await Session.open(t, text, name)).launch(args, asked);
    return answers.map(({ verified, message }) => (verified ? "verified" : message));
  };
  const lines = [{ line: 1 }, { line: 2 }, { line: 3 }, { line: 4, column: 2 }];
  const dead = ["no run executes this line", "no run executes this line", "no run executes this cell"];
  assert.deepEqual(await messages("+\na remark\n\n. end", "test.b", lines), ["verified", ...dead]);

  const grid = ["v    ", "     ", ">1E 2", "notes"].join("\n");
  const picks = ["column == 2", "$x == 4 && s0", "x > 40"].map((condition) => ({ line: 3, condition }));
  assert.deepEqual(await messages(grid, "test.gpx", [{ line: 2 }, { line: 4 }, ...picks]), [
    "verified",
    "no run executes this line",
    "verified",
    "no run executes the cells that the condition picks",
    "the condition holds on no cell of this line",
  ]);
  assert.deepEqual(await messages(grid, "test.gpx", [{ line: 4 }], { from: "0,3" }), ["verified"]);
});

test("a data breakpoint obeys its condition and its hit count, and keeps its count", async (t) => {
  const session = await Session.open(t, COUNTER);
  await session.launch({ stopOnEntry: true });
  await session.stop("configurationDone");
  const watch = async (...breakpoints) => (await session.send("setDataBreakpoints", { breakpoints })).breakpoints;
  const asked = { dataId: "r20", condition: "r20 > 2", hitCondition: "3" };
  const [{ id }, bad] = await watch(asked, { dataId: "r20", condition: "typo" });
  assert.deepEqual([bad.verified, bad.message], [false, "there is no variable `typo`"]);
  await session.setBreakpoints([{ line: 2, column: 10, condition: "r20 == 4" }]);
  assert.equal(await session.stop("continue"), "breakpoint 2:10");
  await watch(asked);
  const { reason, hitBreakpointIds } = await session.until("stopped", "continue");
  assert.deepEqual([reason, hitBreakpointIds, await session.evaluate("r20")], ["data breakpoint", [id], "5"]);
});

test("step over and step out take a loop for a call", async (t) => {
  const session = await Session.open(t, "++[>++[-]<-]+.", "test.b");
  await session.launch({}, [{ line: 1, column: 7, hitCondition: "1" }]);
  assert.equal(await session.stop("configurationDone"), "breakpoint 1:7");
  assert.equal(await session.stop("next"), "step 1:10");
  assert.equal(await session.stop("stepOut"), "step 1:13");
});

test("a restart from a stop says that the program runs again", async (t) => {
  const session = await Session.open(t, "1+");
  await session.launch({ stopOnEntry: true });
  await session.stop("configurationDone");
  const restart = { arguments: { program: session.program, window: false } };
  assert.equal((await session.until("continued", "restart", restart)).threadId, 1);
  await assert.rejects(session.send("restart", { arguments: { program: 7 } }), /bad arguments to restart/);
});

test("an unsaved buffer runs in place of the file", async (t) => {
  for (const text of ["7iE", ["7i", "E"]]) {
    const session = await Session.open(t, "1iE");
    await session.launch({ text }, [{ line: 1, column: 3 }]);
    assert.equal(await session.stop("configurationDone"), "breakpoint 1:3");
    assert.equal(session.output.stdout, "7");
  }
});

test("the inspector's names for registers mean those registers", async (t) => {
  const session = await Session.open(t, "5) E");
  await session.launch({}, [{ line: 1, column: 4 }]);
  await session.stop("configurationDone");
  assert.equal((await session.scope("Registers")).values["r0 (x1)"], "5");
  assert.deepEqual([await session.evaluate("x1"), await session.evaluate("x")], ["5", "3"]);
  assert.equal(await session.evaluate("y1 = 1e-8", "repl"), "1e-8");
  await assert.rejects(session.evaluate("x = 1", "repl"), /is built in/);
});

test("a failed response has a body", async (t) => {
  const session = await Session.open(t, CALLS);
  const response = await new Promise((resolve) => session.client.doSend("stepIn", {}, resolve));
  assert.deepEqual([response.success, response.body], [false, {}]);
});

test("GPX_LOG puts each message into the log, with the viewer's start", async (t) => {
  const session = await Session.open(t, CALLS, "test.gpx", { GPX_LOG: "debug" });
  await session.launch({ window: true });
  await session.until("terminated", "configurationDone");
  const log = readFileSync(session.log, "utf8");
  assert.match(log, /gpx-dap started[^]*received .*"launch"[^]*gpx-viewer started[^]*sent .*"terminated"/);
});

test("VS Code's launch schema has every option that the manual lists", () => {
  const read = (name) => readFileSync(new URL(`../../${name}`, import.meta.url), "utf8");
  const [{ configurationAttributes }] = JSON.parse(read("editors/vscode/package.json")).contributes.debuggers;
  const rows = read("docs/debugging.md").split("| `launch` takes")[1].split("\n\n")[0].split("\n").slice(2);
  const listed = rows.flatMap((row) => row.split("|")[1].match(/\w+/g));
  assert.deepEqual(Object.keys(configurationAttributes.launch.properties).sort(), listed.sort());
});

test("the tape's options come from the launch, or else from gpx.toml", async (t) => {
  const cellRead = async (args, config = "") => {
    const session = await Session.open(t, "#!/usr/bin/env gpx-run\n<+,\n.", "test.b");
    writeFileSync(join(session.folder, "gpx.toml"), config);
    await session.launch({ input: "", ...args }, [{ line: 3 }]);
    const stop = await session.stop("configurationDone");
    return stop === "breakpoint 3:1" ? session.evaluate("cell") : stop;
  };
  const config = 'tape = "two-way"\neof = -1\ncell-bits = 16';
  assert.equal(await cellRead({}), "exception 2:1");
  assert.equal(await cellRead({ tape: "two-way" }), "1");
  assert.equal(await cellRead({ tape: "two-way", eof: 0 }), "0");
  assert.equal(await cellRead({}, config), "65535");
  assert.equal(await cellRead({ cellBits: 8 }, config), "255");
  await assert.rejects(cellRead({ eof: 7 }), /use one of keep, 0, -1/);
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
  assert.equal((await typed.until("gpxInput", "configurationDone")).window, false);
  assert.match(typed.output.console, /^Waiting for input/);
  await typed.until("terminated", "evaluate", { expression: "21", context: "repl" });
  assert.equal(typed.output.stdout, "42");
});

test("a run-time error stops where it happened, and can be stepped back from", async (t) => {
  const session = await Session.open(t, "+>\n<<", "test.b");
  await session.launch();
  assert.equal(await session.stop("configurationDone"), "exception 2:2");
  assert.match((await session.send("exceptionInfo")).description, /left of the tape's first cell/);
  assert.match(await session.stop("stepBack"), /^step 2:[12]$/);
  await assert.rejects(session.send("exceptionInfo"), /has not failed/);
  assert.equal(await session.stop("continue"), "exception 2:2");
  assert.deepEqual(await session.until("exited", "continue"), { exitCode: 1 });
});

test("a fault's message starts on a line of its own", async (t) => {
  const session = await Session.open(t, "+.<", "test.b");
  await session.launch();
  await session.stop("configurationDone");
  assert.match(session.output.stderr, /^\nthe pointer moved left/);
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

test("a panel takes the place of the window: it gets pictures, and gives the mouse", async (t) => {
  const session = await Session.open(t, "v   <\n>m!?^PRE");
  const screens = [];
  session.client.on("gpxScreen", ({ body }) => screens.push(body));
  await session.launch({ window: undefined, viewer: "auto" }, [{ line: 2, column: 7 }]);
  await session.send("configurationDone");
  assert.equal(await session.stop("gpxDevice", { type: "mouse", x: 0, y: 0, left: true, right: false }), "breakpoint 2:7");
  const [black, { shown, drawn }] = [screens[0].shown, screens.at(-1)];
  assert.match(black, /^iVBORw0KGgo/);
  assert.equal(shown, black);
  assert.notEqual(drawn, black);
  assert.equal(await session.stop("continue"), "end 2:8");
  assert.deepEqual(screens.at(-1), { shown: drawn, drawn: null });
  assert.equal(session.output.console, "");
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
