/** The applets that are utilities. */

import { ProcessHost } from '../../runtime/utilities/host.ts';
import type { UtilityName } from '../../runtime/utilities/names.ts';
import { utilities } from '../../runtime/utilities/table.ts';
import type { Invocation } from '../invocation.ts';

export function utilityApplet(name: UtilityName, { args, environment }: Invocation): number {
  return utilities[name].run(name, args, new ProcessHost(environment));
}
