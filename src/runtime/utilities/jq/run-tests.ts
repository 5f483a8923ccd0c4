/**
 * `jq --run-tests`. A test is a paragraph: a filter, its input, and each result, one to a line. A
 * paragraph that starts with `%%FAIL` holds a filter that must not compile.
 */

import type { Io } from '../io.ts';
import { CommandLine } from './command-line.ts';
import { Halt } from './library/effects.ts';
import { fromJson } from './library/strings.ts';
import { compileProgram, type Program } from './program.ts';
import { Inputs, readText } from './streams/inputs.ts';
import { CompileError } from './syntax/tree.ts';
import { equal } from './values/compare.ts';
import { JqError, type Json, toJson, toText } from './values/value.ts';

interface Test {
  mustFail: boolean;
  filter: string;
  line: number;
  values: string[];
}

interface Problem {
  message: string;
  /** The test itself is at fault, so its filter has not run. */
  isMalformed: boolean;
}

function testsIn(text: string): Test[] {
  const tests: Test[] = [];
  let current: Test | null = null;
  let mustFail = false;
  for (const [index, line] of text.split('\n').entries()) {
    if (/^\s*(?:#|$)/.test(line)) current = null;
    else if (current !== null) current.values.push(line);
    else if (line.startsWith('%%FAIL')) mustFail = true;
    else {
      current = { mustFail, filter: line, line: index + 1, values: [] };
      tests.push(current);
      mustFail = false;
    }
  }
  return tests;
}

function compile(io: Io, { libraries }: CommandLine, filter: string): Program | CompileError {
  const line = new CommandLine([...libraries.flatMap((path) => ['-L', path]), '--', filter]);
  const inputs = new Inputs(io, line, () => io.flush());
  try {
    return compileProgram(io, line, { inputs, tell: (text) => io.host.writeError(text) });
  } catch (error) {
    if (error instanceof CompileError) return error;
    throw error;
  }
}

/** An error only ends the results. One more than is wanted is enough to show that there are too many. */
function resultsOf({ run }: Program, input: Json, wanted: number): Json[] {
  const results: Json[] = [];
  try {
    run(input, (result) => {
      if (results.push(result) > wanted) throw new Halt(0);
      return undefined;
    });
  } catch (error) {
    if (!(error instanceof JqError || error instanceof Halt || error instanceof RangeError))
      throw error;
  }
  return results;
}

function difference(expected: Json[], results: Json[]): string | null {
  for (const [i, result] of results.entries()) {
    if (i === expected.length) return `Expected no more, but got ${toJson(result)}`;
    if (!equal(expected[i], result) && toJson(expected[i]) !== toJson(result))
      return `Expected ${toJson(expected[i])}, but got ${toJson(result)}`;
  }
  if (results.length === expected.length) return null;
  return `Expected ${toJson(expected[results.length])}, but got no more`;
}

function problemWith(io: Io, line: CommandLine, test: Test): Problem | null {
  const malformed = (message: string): Problem => ({ message, isMalformed: true });
  const program = compile(io, line, test.filter);
  if (program instanceof CompileError) return test.mustFail ? null : malformed(program.message);
  if (test.mustFail) return malformed('The filter compiles, though it should not');
  if (test.values.length === 0) return malformed('There is no input');
  try {
    const [input, ...expected] = test.values.map((text) => fromJson(text));
    const message = difference(expected, resultsOf(program, input, expected.length));
    return message === null ? null : { message, isMalformed: false };
  } catch (error) {
    if (error instanceof JqError) return malformed(toText(error.value));
    throw error;
  }
}

/** Gives the exit status. */
export function runTests(io: Io, line: CommandLine): number {
  const tests = testsIn(readText(io, line.filter ?? '-'));
  let passed = 0;
  let malformed = 0;
  for (const [i, test] of tests.entries()) {
    io.print(`Test #${i + 1}: '${test.filter}' at line number ${test.line}\n`);
    const problem = problemWith(io, line, test);
    if (problem === null) passed++;
    else io.print(`*** ${problem.message}\n`);
    if (problem?.isMalformed) malformed++;
  }
  io.print(`${passed} of ${tests.length} tests passed (${malformed} malformed, 0 skipped)\n`);
  return passed === tests.length ? 0 : 1;
}
