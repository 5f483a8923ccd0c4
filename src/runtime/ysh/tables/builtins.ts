import type { Builtin } from '../../builtins/builtin.ts';
import { table } from './convert.ts';
import { groupBy, summary } from './summary.ts';
import { transformBuiltins } from './transform.ts';

export const tableBuiltins: Record<string, Builtin> = {
  table,
  ...transformBuiltins,
  'group-by': groupBy,
  summary,
};
