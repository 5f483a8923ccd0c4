/** Picks the applet. The launcher has already sent the tool applets to Node. */

import defer * as bundled from './applets/bundled/main.ts';
import type { Invocation } from './applets/invocation.ts';
import defer * as json from './applets/json/main.ts';
import { shellApplet } from './applets/shell/main.ts';
import defer * as inspection from './applets/shell/syntax-tools.ts';
import defer * as tests from './applets/test/main.ts';
import defer * as usage from './applets/usage.ts';
import defer * as builtins from './applets/utilities/builtins.ts';
import defer * as utilities from './applets/utilities/main.ts';
import { sys } from './runtime/os/sys.ts';
import { newShell } from './applets/new-shell.ts';
import { emptyYoungSpace, warmUp } from './runtime/session/warm-up.ts';
import { utilityNames } from './runtime/utilities/names.ts';
import defer * as ysh from './runtime/ysh/index.ts';

// Made while the snapshot is built, so that starting does not pay for it.
let shell = newShell();

const applets = new Map<string, (invocation: Invocation) => number>([
  ['osh', (invocation) => shellApplet(shell, invocation)],
  ['ysh', (invocation) => shellApplet(shell, invocation)],
  ['sh', (invocation) => shellApplet(shell, invocation)],
  ['bash', (invocation) => shellApplet(shell, invocation)],
  ['rbash', (invocation) => shellApplet(shell, invocation)],
  ['json', (invocation) => json.jsonApplet(shell, invocation)],
  ['cat-em', ({ args }) => inspection.catEmbedded(shell, args)],
  [
    'test',
    (invocation) =>
      (invocation.isLinked ? builtins.builtinApplet : tests.testApplet)(shell, invocation),
  ],
  ['[', (invocation) => builtins.builtinApplet(shell, invocation)],
  ['echo', (invocation) => builtins.builtinApplet(shell, invocation)],
  ['printf', (invocation) => builtins.builtinApplet(shell, invocation)],
  ['true', () => 0],
  ['false', () => 1],
]);
for (const name of utilityNames) {
  applets.set(name, (invocation) => utilities.utilityApplet(name, invocation));
}

function withoutApplet(first: string | undefined): number {
  if (first === '--help' || first === '-h' || first === '--version') {
    shell.print(first === '--version' ? usage.version('') : usage.mainUsage());
    return 0;
  }
  if (first === '--licenses') return inspection.printLicences(shell);
  const problem = first === undefined ? 'name an applet' : `${first}: no such applet`;
  shell.printError(`oils-for-unix: ${problem}\n\n${usage.mainUsage()}`);
  return 2;
}

/** Under a name of someone else's choosing, as after `exec -a NAME`, the executable is OSH. */
function appletCalled(name: string, first: string | undefined): string | undefined {
  if (applets.has(name)) return name;
  return name.includes('oils') || applets.has(first ?? '') ? undefined : 'osh';
}

function main(argv: string[], environment: string[], pending: Uint8Array): never {
  const [path = '', ...rest] = argv;
  const manifest = sys.embedded('bundle/manifest.json');
  if (typeof manifest === 'string') {
    const invocation = { applet: '', argv0: path, args: rest, environment, pending };
    return sys.exit(bundled.runBundle(shell, manifest, invocation));
  }
  const [first] = rest;
  const called = appletCalled(path.replace(/^(.*\/)?-?/s, ''), first);
  const [applet, argv0, args] = called ? [called, path, rest] : [rest[0], rest[0], rest.slice(1)];
  const run = applets.get(applet);
  return sys.exit(
    run
      ? run({ applet, argv0, args, environment, pending, isLinked: called !== undefined })
      : withoutApplet(first),
  );
}

/** Runs `main` many times at build time, and leaves a new shell, ready for YSH too, for the real start. */
function prepare(pending: Uint8Array): void {
  warmUp((argv, environment) => {
    shell = newShell();
    main(argv, environment, pending.fill(0));
  });
  shell = newShell();
  ysh.yshOf(shell);
  emptyYoungSpace();
}

Object.assign(globalThis, { main, prepare });
