import { asMessage, type Message } from '../text/message.ts';
import type { Site } from '../text/source.ts';

export class ParseError extends Error {
  readonly bashMessage: string | undefined;
  /** The fault is inside `[[ ]]`, where bash stops reading but leaves the status as it was. */
  inConditional = false;
  /** The fault is inside `$(…)`, for which `bash -c` gives the status of a failed expansion. */
  inSubstitution = false;
  /** The fault is inside an array literal, where bash goes on with the next line. */
  dropsOnlyLine = false;

  constructor(
    problem: string | Message,
    readonly site: Site,
    /** The input ended too soon: more lines could make it valid. */
    readonly incomplete: boolean = false,
    readonly hint?: string,
  ) {
    const { message, bashMessage } = asMessage(problem);
    super(message);
    this.bashMessage = bashMessage;
  }
}
