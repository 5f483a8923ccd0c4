import type { Shell } from '../runtime/interpreter/shell.ts';
import { createShell } from '../runtime/session/create.ts';
import defer * as json from './json/main.ts';

/** Makes a shell whose `json` builtin can reach the applet. */
export function newShell(): Shell {
  return createShell((shell, { argv: [argv0, ...args], environment }, pending) =>
    json.jsonApplet(shell, { applet: 'json', argv0, args, environment, pending }),
  );
}
