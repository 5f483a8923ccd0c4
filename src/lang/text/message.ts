/** Messages, which bash and this shell may word differently. */

export interface Message {
  readonly message: string;
  /** This replaces `message` for a script that expects bash's words. */
  readonly bashMessage?: string;
}

export function asMessage(problem: string | Message): Message {
  return typeof problem === 'string' ? { message: problem } : problem;
}

/**
 * Tags a template whose single quotes come in pairs. Bash opens each pair with a backquote. The
 * values are the script's own text, so their quotes stay as they are.
 */
export function quoting(parts: TemplateStringsArray, ...values: unknown[]): Message {
  let count = 0;
  const bashParts = parts.map((part) => part.replace(/'/g, () => (count++ % 2 === 0 ? '`' : "'")));
  return {
    message: String.raw({ raw: parts }, ...values),
    bashMessage: String.raw({ raw: bashParts }, ...values),
  };
}

/** Puts the same text before both wordings. */
export function prefixed(before: string, problem: string | Message): Required<Message> {
  const { message, bashMessage = message } = asMessage(problem);
  return { message: before + message, bashMessage: before + bashMessage };
}

export function notAnIdentifier(text: string): Message {
  return quoting`'${text}': not a valid identifier`;
}

/** Gives `1 cell` or `2 cells`. */
export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}
