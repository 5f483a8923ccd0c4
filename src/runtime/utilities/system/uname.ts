import { sys } from '../../os/sys.ts';
import { flag } from '../flags.ts';
import { utility } from '../utility.ts';

/** In the order in which they are printed. */
const parts = {
  kernel: flag('-s --kernel-name', "the kernel's name, as by default"),
  host: flag('-n --nodename', "the host's name"),
  release: flag('-r --kernel-release', "the kernel's release"),
  version: flag('-v --kernel-version', "the kernel's version"),
  machine: flag('-m --machine', 'the kind of machine'),
  processor: flag('-p --processor', "always 'unknown'"),
  platform: flag('-i --hardware-platform', "always 'unknown'"),
  system: flag('-o --operating-system', 'the operating system'),
};

export const uname = utility({
  summary: 'Print facts about the system.',
  operands: '',
  flags: { all: flag('-a --all', 'all that is known'), ...parts },
  arity: [0, 0],
  standsInWith: ['kernel', 'host', 'release', 'version', 'machine'],
  run(io, { flags, given }) {
    const values = [...sys.systemNames(), 'unknown', 'unknown', 'GNU/Linux'];
    const keys = Object.keys(parts);
    const shown = values.filter((value, index) =>
      flags.all ? value !== 'unknown' : given.some(({ key }) => key === keys[index]),
    );
    io.print(`${shown.join(' ') || values[0]}\n`);
  },
});
