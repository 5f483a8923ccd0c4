import { completionCommands } from './completion-commands.ts';
import { controlCommands } from './control-commands.ts';
import type { Editor } from './editor.ts';
import { historyCommands } from './history-commands.ts';
import { textCommands } from './text-commands.ts';
import { viCommands } from './vi-commands.ts';
import { viMotions } from './vi-motions.ts';

export type EditCommand = (editor: Editor) => void;
export type CommandTable = Record<string, EditCommand>;

/** Every editing command, under the name that readline gives it. */
export const commands = new Map(
  [
    textCommands,
    controlCommands,
    historyCommands,
    completionCommands,
    viCommands,
    viMotions,
  ].flatMap((table) => Object.entries(table)),
);

/** Readline ignores the letter case of a command's name. */
export function commandNamed(name: string): string {
  return commands.has(name) ? name : name.toLowerCase();
}
