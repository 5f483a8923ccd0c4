/**
 * Follows all paths through an expression's steps side by side, over one character. The paths are kept
 * in the order in which a backtracking search would try them, so both find the same groups.
 */

import { anchorHolds } from './ere-anchors.ts';
import { Op, type Step } from './ere-program.ts';
import type { EreOptions } from './ere-syntax.ts';

/** The paths that are alive at some offset. */
export interface Paths {
  /** The step that each has come to. */
  readonly steps: Step[];
  /** Paths that began at the same offset have the same rank, and a later one has a higher rank. */
  readonly ranks: number[];
  /** Whether another path begins here, as one does until a match is found. */
  isSearching: boolean;
}

/** In place of a position among the paths, this stands for the one that has just begun. */
export const NEW_PATH = -1;

/** Which path another comes from, and the capture slots that it has set on the way. */
export interface Descent {
  readonly parent: number;
  readonly saves: readonly number[];
}

export interface Advance {
  readonly paths: Paths;
  /** There is one for each of those paths. */
  readonly descents: Descent[];
  /** The best path that matches just before the character. */
  match: Descent | null;
}

/** Visits each Set and Accept that can be reached from `start` without a character, best first. */
function reach(
  start: Step,
  passed: Set<Step>,
  holds: (anchor: Step) => boolean,
  visit: (step: Step, saves: readonly number[]) => void,
): void {
  const waiting: [Step, readonly number[]][] = [[start, []]];
  for (let way = waiting.pop(); way !== undefined; way = waiting.pop()) {
    const [step, saves] = way;
    if (passed.has(step)) continue;
    passed.add(step);
    if (step.op === Op.Set || step.op === Op.Accept) visit(step, saves);
    else if (step.op === Op.Split) waiting.push([step.other, saves], [step.next, saves]);
    else if (step.op === Op.Save) waiting.push([step.next, saves.concat(step.number)]);
    else if (holds(step)) waiting.push([step.next, saves]);
  }
}

/** Takes the character at `at`, or the end of the text. A new path begins at `start`. */
export function advance(
  { steps, ranks, isSearching }: Paths,
  start: Step,
  text: string,
  at: number,
  options: EreOptions,
): Advance {
  const paths: Paths = { steps: [], ranks: [], isSearching };
  const result: Advance = { paths, descents: [], match: null };
  const passed = new Set<Step>();
  const holds = (step: Step): boolean => anchorHolds(step.anchor, text, at, options);
  let rank = 0;
  for (let i = 0; i < steps.length + (isSearching ? 1 : 0); i++) {
    const isNew = i === steps.length;
    if (i > 0 && (isNew || ranks[i] !== ranks[i - 1])) {
      // The leftmost match wins, so the paths that began later can be dropped.
      if (result.match !== null) break;
      if (paths.ranks.length > 0 && paths.ranks[paths.ranks.length - 1] === rank) rank++;
    }
    const parent = isNew ? NEW_PATH : i;
    reach(isNew ? start : steps[i], passed, holds, (step, saves) => {
      if (step.set === null) result.match = { parent, saves };
      else if (step.set.step(text, at, options.utf8) >= 0) {
        paths.steps.push(step.next);
        paths.ranks.push(rank);
        result.descents.push({ parent, saves });
      }
    });
  }
  paths.isSearching &&= result.match === null;
  return result;
}

/** Whether some path matches here, whatever comes next. */
export function isSureToMatch({ steps }: Paths): boolean {
  const passed = new Set<Step>();
  const reached: Op[] = [];
  const note = ({ op }: Step): number => reached.push(op);
  for (const step of steps) reach(step, passed, () => false, note);
  return reached.includes(Op.Accept);
}
