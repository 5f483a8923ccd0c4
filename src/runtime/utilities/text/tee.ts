import { Open, Signal } from '../../os/constants.ts';
import { Disposition, sys } from '../../os/sys.ts';
import { flag } from '../flags.ts';
import { writeFully } from '../host.ts';
import { quoteIfNeeded } from '../quoting.ts';
import { utility } from '../utility.ts';

export const tee = utility({
  summary: 'Copy the standard input to the standard output and to each file.',
  operands: '[FILE...]',
  flags: {
    append: flag('-a --append', 'add to the files'),
    ignoreInterrupts: flag('-i --ignore-interrupts', 'ignore SIGINT'),
  },
  run(io, { flags, operands }) {
    if (flags.ignoreInterrupts) sys.sigaction(Signal.INT, Disposition.Ignore);
    const mode = Open.Write | Open.Create | (flags.append ? Open.Append : Open.Truncate);
    const outputs = new Map([[(text: string) => io.host.write(text), 'standard output']]);
    for (const path of operands) {
      const fd = io.changed(sys.open(path, mode, 0o666));
      if (fd < 0) io.error(quoteIfNeeded(path), fd);
      else outputs.set((text) => writeFully(fd, text), path);
    }
    io.eachInput([], (input) => {
      for (let chunk = input.chunk(); chunk !== '' && outputs.size > 0; chunk = input.chunk()) {
        for (const [write, name] of outputs) {
          const result = write(chunk);
          if (result === 0) continue;
          io.error(quoteIfNeeded(name), result);
          outputs.delete(write);
        }
      }
    });
  },
});
