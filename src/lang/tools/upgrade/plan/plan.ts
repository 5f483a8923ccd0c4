import type { Subject } from '../../lint/rule.ts';
import type { Node } from '../../../syntax/walk.ts';
import { findEnvironment } from './environment.ts';
import { findHiddenCode, hasTemporaryBindings } from './obstacles.ts';
import { findProcs, type Procs } from './procs.ts';
import { Variables } from './variables.ts';

/** Which variables and functions can become YSH's without a change in behaviour. */
export interface Plan {
  /** Where the script runs code that cannot be seen, and so cannot be translated. */
  hiddenCode: Node[];
  variables: Variables;
  /** Variables that come from the environment or go to it. Null if ENV cannot stand for them. */
  environment: Set<string> | null;
  procs: Procs;
}

export function makePlan(subject: Subject): Plan {
  const hiddenCode = findHiddenCode(subject);
  const variables = new Variables(subject, hiddenCode.length > 0);
  if (hiddenCode.length > 0 || hasTemporaryBindings(subject)) {
    return { hiddenCode, variables, environment: null, procs: new Map() };
  }
  const environment = findEnvironment(subject, variables);
  return { hiddenCode, variables, environment, procs: findProcs(subject, variables) };
}
