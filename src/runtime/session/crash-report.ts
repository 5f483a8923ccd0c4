/** With OILS_CRASH_DUMP_DIR set, a script that dies of an error leaves a JSON report there. */

import type { Site } from '../../lang/text/source.ts';
import { fromBytes, toBytes } from '../../lang/text/utf8.ts';
import type { Shell } from '../interpreter/shell.ts';
import { sys } from '../os/sys.ts';
import { createFile } from '../process/files.ts';
import { listFrames } from '../state/call-stack.ts';
import { type Cell, Computed, Reference, type Stored } from '../state/cell.ts';
import { lineOf } from '../state/line-numbers.ts';
import type { LocalFrame } from '../state/scope.ts';
import { AssocArray } from '../value/assoc-array.ts';
import { Reach, ShellError } from '../value/errors.ts';
import { ShellArray } from '../value/shell-array.ts';
import { Dict, dictOf, typeName } from '../value/value.ts';

const MAX_TEXT = 4096;
const MAX_ITEMS = 200;
const MAX_DEPTH = 3;
const secretName = /secret|token|pass|key|cred|auth|private|cookie|session|.pwd(?<!^oldpwd)/i;

function describeText(text: string): string {
  const clipped = text.length > MAX_TEXT ? `${text.slice(0, MAX_TEXT)}...` : text;
  return fromBytes(clipped).replace(/(:\/\/[^:/@\s]*:)[^@\s]+@/g, '$1(hidden)@');
}

function describeEntries(entries: [string, Stored][], depth: number): object {
  return Object.fromEntries(
    entries.map(([name, value]) => [
      describeText(name),
      secretName.test(name) ? '(hidden)' : describe(value, depth),
    ]),
  );
}

function describe(value: Stored, depth: number): unknown {
  if (typeof value === 'string') return describeText(value);
  if (typeof value === 'bigint') return `${value}`;
  if (typeof value !== 'object' || value === null) return value;
  if (value instanceof Computed) return undefined;
  if (value instanceof Reference) return `(reference to ${describeText(value.text)})`;
  if (value instanceof ShellArray) return describe(value.values(), depth);
  if (value instanceof AssocArray) {
    return describe(dictOf(value.keys().map((key) => [key, value.get(key) ?? ''])), depth);
  }
  if (depth < MAX_DEPTH && Array.isArray(value)) {
    return value.slice(0, MAX_ITEMS).map((item) => describe(item, depth + 1));
  }
  if (depth < MAX_DEPTH && value instanceof Dict) {
    return describeEntries([...value].slice(0, MAX_ITEMS), depth + 1);
  }
  return `(${typeName(value)})`;
}

function describeSite(site: Site | null): object {
  if (site === null) return {};
  const { source, span } = site;
  const code = describeText(source.slice(source.lineSpan(span.start)));
  return { file: describeText(source.name), line: lineOf(site), code };
}

/** Goes from the outermost YSH frame inwards, so that a later variable hides an earlier one. */
function localsOf(frame: LocalFrame | null): Cell[] {
  return frame === null ? [] : [...localsOf(frame.parent), ...frame.own()];
}

/** Taken as an error is made, since locals and callers are gone by the time it is reported. */
function describeState({ vars, calls: { frame } }: Shell): object {
  const calls = listFrames(frame).slice(0, MAX_ITEMS);
  return {
    stack: calls.map(({ name, site }) => ({ call: describeText(name), ...describeSite(site) })),
    variables: describeEntries(
      [...vars.all(), ...localsOf(vars.frame)].map(({ name, value }) => [name, value]),
      0,
    ),
  };
}

export function reportCrashes(shell: Shell, directory: string): void {
  const folder = directory.startsWith('/') ? directory : `${shell.directory.current}/${directory}`;
  const states = new WeakMap<object, object>();
  let last: { during: Site | null; details: object } | null = null;
  ShellError.onCreate = (error) => {
    if (error.reach !== Reach.Command) states.set(error, describeState(shell));
  };
  shell.observers.onError = (error) => {
    if (!states.has(error) || shell.nesting.subshellDepth > 0) return;
    const place = describeSite(error.site ?? shell.current.site);
    const details = {
      error: { message: describeText(error.message), ...place },
      ...states.get(error),
    };
    last = { during: shell.current.site, details };
  };
  shell.observers.atExit.push((status) => {
    // A script that went on to other commands did not die of that error.
    if (status === 0 || last?.during !== shell.current.site) return;
    const path = `${folder}/${shell.setup.pid}-${shell.dialect}-crash-dump.json`;
    const report = {
      status,
      pid: shell.setup.pid,
      script: describeText(shell.params.zero),
      ...last.details,
    };
    sys.mkdir(folder, 0o700);
    sys.unlink(path);
    const result = createFile(shell, path, `${toBytes(JSON.stringify(report, null, 2))}\n`);
    if (result < 0) shell.warn(`cannot write ${path}: ${sys.strerror(-result)}`, null);
    else shell.printError(`crash report: ${path}\n`);
  });
}
