import type { Shell } from '../../interpreter/shell.ts';
import { Obj } from '../../value/entities.ts';
import { Dict, typeName, type Value } from '../../value/value.ts';
import defer * as interpreter from '../../ysh/core/interpreter.ts';

/** What starts an expression, and a chain such as `config.server.na` at its end. */
const expression =
  /(?:^|[;&|{(\n])\s*(?:=|call|var|const|setvar|setglobal)\s|[$@]\[[^\]]*$|\s\([^)]*$/;
const access = /([A-Za-z_]\w*(?:\.\w+)*)\s*(\.|->|=>)\s*(\w*)$/;

function attributesOf(value: Value | undefined): Map<string, Value> {
  if (value instanceof Dict) return new Map(value);
  if (!(value instanceof Obj)) return new Map();
  return new Map([...attributesOf(value.prototype), ...value.props]);
}

/** The YSH attributes and methods that could end `text`. It only looks: nothing is evaluated. */
export function matchMembers(
  shell: Shell,
  text: string,
): { typed: string; names: string[] } | null {
  const line = text.slice(text.lastIndexOf('\n') + 1).slice(-256);
  const match = expression.test(line) ? access.exec(line) : null;
  if (!match) return null;
  const [, path, operator, typed] = match;
  const [name, ...keys] = path.split('.');
  let value = shell.vars.valueOf(shell.vars.find(name).value);
  for (const key of keys) value = attributesOf(value).get(key);
  if (value === undefined) return null;
  const own = [...attributesOf(value).keys()];
  const mutating = operator === '->';
  const names = [
    ...(mutating ? own.flatMap((key) => /^M\/(.*)/.exec(key)?.[1] ?? []) : own),
    ...interpreter.yshOf(shell).library.methodNames(typeName(value), mutating),
  ];
  return { typed, names: names.filter((key) => /^\w+$/.test(key) && key.startsWith(typed)).sort() };
}
