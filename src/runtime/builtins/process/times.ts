import { formatDuration } from '../../interpreter/commands/timing.ts';
import { sys } from '../../os/sys.ts';
import { builtin } from '../builtin.ts';

export const times = builtin({
  special: true,
  run({ shell }) {
    const [user, system, childUser, childSystem] = sys
      .times()
      .map((time) => formatDuration(time, 3, true));
    shell.print(`${user} ${system}\n${childUser} ${childSystem}\n`);
    return 0;
  },
});
