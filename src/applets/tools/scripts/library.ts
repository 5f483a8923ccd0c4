// What the interpreter provides, read from its own tables.
import type { Library, Method, Routine } from '../../../lang/tools/analysis/library.ts';
import { builtins } from '../../../runtime/session/builtins.ts';
import { Offered } from '../../../runtime/state/commands.ts';
import {
  functionTable,
  methodTables,
  mutatorTables,
} from '../../../runtime/ysh/functions/library.ts';
import {
  type Native,
  type NativeTable,
  Parameters,
} from '../../../runtime/ysh/functions/native.ts';

function routineOf(name: string, { summary, params }: Native, isMethod: boolean): Routine {
  const own = params.slice(isMethod ? 1 : 0);
  return {
    summary,
    synopsis: new Parameters(name, params, isMethod).signature,
    least: own.filter(({ style }) => style === 'required').length,
    most: own.filter(({ style }) => style !== 'named').length,
    named: own.filter(({ style }) => style === 'named').map((param) => param.name),
  };
}

export function readLibrary(): Library {
  const methods: Library['methods'] = new Map();
  const addMethods = (tables: Record<string, NativeTable>, mutates: boolean): void => {
    for (const [type, table] of Object.entries(tables)) {
      const ofType = methods.get(type) ?? new Map<string, Method>();
      for (const [name, spec] of Object.entries(table))
        ofType.set(name, { ...routineOf(name, spec, true), mutates });
      methods.set(type, ofType);
    }
  };
  addMethods(methodTables(), false);
  addMethods(mutatorTables(), true);
  const functions = Object.entries(functionTable());
  return {
    builtins: new Set(
      [...builtins].flatMap(([name, { offered }]) => (offered === Offered.Privately ? [] : name)),
    ),
    functions: new Map(functions.map(([name, spec]) => [name, routineOf(name, spec, false)])),
    methods,
    globals: new Set(['io', 'vm']),
  };
}
