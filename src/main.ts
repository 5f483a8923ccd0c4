import { sys } from './runtime/os/sys.ts';
import defer * as list from './applets/list.ts';

function main(argv: string[]): never {
  if (argv[1] === 'js') new Function('sys', 'list', argv[2])(sys, list);
  sys.exit(0);
}

function warmUp(): void {}

Object.assign(globalThis, { main, warmUp });
