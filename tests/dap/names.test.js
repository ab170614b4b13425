// The names that comments give, in frames, variables and expressions.

import assert from "node:assert/strict";
import { test } from "node:test";

import { Session } from "./session.js";

const SQUARES = [
  "@7w04#00XG16])04#00XG17])E   r16 = first, r17 = first",
  "",
  "Multiplies a number by itself.",
  "square: ( n -- n*n )",
  "w*Xg",
].join("\n");

async function frames(session) {
  return (await session.send("stackTrace")).stackFrames.map(({ name }) => name.split(": ")[0]);
}

test("frames have their subroutine's name, or else its comment's first words", async (t) => {
  const session = await Session.open(t, SQUARES);
  await session.launch({}, [{ line: 5 }]);
  await session.stop("configurationDone");
  assert.deepEqual(await frames(session), ["square", "start"]);
  session.save(SQUARES.replace("Multiplies a number by itself.", "").replace(/square.*/, "Squares it."));
  await session.stop("restart");
  assert.deepEqual(await frames(session), ["Squares it", "start"]);
});

test("a named register is listed, tested, logged, set and watched by its name", async (t) => {
  const session = await Session.open(t, SQUARES);
  await session.launch({}, [
    { line: 5, condition: "first == 49" },
    { line: 1, column: 26, logMessage: "{first} and {first1}" },
  ]);
  assert.equal(await session.stop("configurationDone"), "breakpoint 5:1 1:21");
  const { values, variablesReference } = await session.scope("Registers");
  assert.deepEqual([values["r16 (first)"], values["r17 (first1)"]], ["49", "0"]);
  await session.send("setVariable", { variablesReference, name: "r16 (first)", value: "first + 1" });
  await session.evaluate("s0 = first / 10", "repl");
  const { dataId } = await session.send("dataBreakpointInfo", { name: "first1" });
  await session.send("setDataBreakpoints", { breakpoints: [{ dataId }] });
  assert.equal(await session.stop("continue"), "data breakpoint 1:26");
  assert.equal(session.output.console, "50 and 25\n");
});

test("a restart reads the names again", async (t) => {
  const session = await Session.open(t, SQUARES);
  await session.launch({ stopOnEntry: true });
  await session.stop("configurationDone");
  session.save(SQUARES.replaceAll("first", "total"));
  await session.stop("restart");
  assert.equal(await session.evaluate("total"), "0");
  await assert.rejects(session.evaluate("first"), /no variable `first`/);
});

test("an Omegaplex stack's name is on its top, whether or not it is the current stack", async (t) => {
  const session = await Session.open(t, "5 Z  stack1 = total", "test.opx");
  await session.launch({}, [{ line: 1, column: 3 }]);
  await session.stop("configurationDone");
  assert.equal((await session.scope("Stack 1 (current)")).values["s0 (total)"], "5");
  await session.evaluate("sp = 2", "repl");
  assert.equal((await session.scope("Stack 1")).values["stack1_0 (total)"], "5");
  assert.equal(await session.evaluate("total"), "5");
});
