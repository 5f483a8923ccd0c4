/** Pipes and redirects that lead nowhere. */

import type { Rule } from '../rule.ts';
import { commonPrograms, descriptorOf, isTestCommand } from '../shapes.ts';

/** Commands that never read their standard input, unless `-i` makes them ask. */
const deaf =
  /^(alias|basename|cd|chmod|chown|cp|dirname|du|echo|export|kill|ln|ls|mkdir|mv|printf|rm|rmdir|sleep|touch|unset)$/;

const unreadInput: Rule = {
  name: 'unread-input',
  severity: 'warning',
  only: 'shell',
  reason: 'This command takes arguments, and does not read its standard input.',
  example: ['pgrep worker | kill', 'pgrep worker | xargs kill'],
  shellcheck: [2216, 2217],
  check(subject, report) {
    for (const { node, name, nameWord, args } of subject
      .calls()
      .filter((call) => deaf.test(call.name) && !subject.defines(call.name))) {
      const parent = subject.parent(node);
      const isPiped = parent?.kind === 'pipeline' && parent.stages[0] !== node;
      const isFed = node.redirects.some(
        (redirect) =>
          descriptorOf(redirect) === 0 && !/^(\/dev\/null|-)$/.test(subject.text(redirect.target)),
      );
      const mayRead = args.some((word) =>
        /^-\w*i|\$\(|`|\/dev\/stdin|=-$/.test(subject.text(word)),
      );
      if ((isPiped || isFed) && !mayRead)
        report(nameWord, `${name} does not read its input`, {
          hint: name === 'echo' ? 'use cat' : 'use xargs',
        });
    }
  },
};

const competingRedirects: Rule = {
  name: 'competing-redirects',
  severity: 'error',
  only: 'shell',
  reason:
    'A descriptor leads to one place. A redirect takes it away from a pipe, from a ' +
    'substitution, or from an earlier redirect.',
  example: ['make >log | tail', 'make | tee log | tail'],
  shellcheck: [2189, 2259, 2260, 2261, 2327, 2328],
  check(subject, report) {
    for (const node of subject
      .all('simple', 'redirected')
      .filter(({ redirects }) => redirects.length > 0)) {
      const [parent, grandparent] = subject.ancestors(node);
      const stages = parent.kind === 'pipeline' ? parent.stages : [node];
      if (stages.length > 1 && node.kind === 'simple' && node.words.length === 0)
        report(node, 'this stage has no command');
      // After a copy such as `2>&1`, the earlier target is still in use.
      if (node.redirects.some(({ op }) => op.endsWith('&'))) continue;
      const isCaptured =
        grandparent?.kind === 'command-sub' &&
        parent.kind === 'list' &&
        parent.commands.length === 1;
      const isPiped =
        stages.at(-1) !== node && !(parent.kind === 'pipeline' && parent.withStderr.includes(true));
      const taken = new Set<number | string>();
      for (const redirect of node.redirects) {
        const fd = descriptorOf(redirect);
        if (taken.has(fd)) report(redirect, 'this replaces an earlier redirect');
        else if (fd === 0 && stages[0] !== node)
          report(redirect, 'this replaces the input from the pipe');
        else if (
          fd === 1 &&
          (isPiped || isCaptured) &&
          !/^>\(|^\/dev\/stdout/.test(subject.text(redirect.target))
        ) {
          report(redirect, `this leaves nothing for the ${isPiped ? 'pipe' : 'substitution'}`, {
            hint: 'use tee',
          });
        }
        taken.add(fd);
      }
    }
  },
};

const oddRedirect: Rule = {
  name: 'odd-redirect',
  severity: 'warning',
  only: 'shell',
  reason:
    'This redirect names a file, where a descriptor, a comparison or a pipe was probably ' +
    'meant. A change that arithmetic makes in a redirect may be lost with the process of its ' +
    'command.',
  example: ['make >log 2>1', 'make >log 2>&1'],
  shellcheck: [2188, 2210, 2238, 2257],
  check(subject, report) {
    for (const node of subject.all('simple')) {
      if (node.words.length + node.assignments.length > 0) continue;
      // `>log` on its own is a way to empty a file, but these forms have no such use.
      const isUseless = node.redirects.every(({ op }) => op.startsWith('<<') || op.endsWith('&'));
      const isCutOff = subject.sibling(node, -1)?.kind === 'group';
      if (isCutOff || (isUseless && !node.redirects.some(({ hereDoc }) => hereDoc !== null)))
        report(node, 'this redirect has no command', { hint: 'join it to the line before' });
    }
    for (const node of subject.all('redirect').filter(({ op }) => /^(>>?|<)$/.test(op))) {
      const target = subject.text(node.target);
      if (isTestCommand(subject, subject.parent(node))) continue;
      if (/^\d+$/.test(target))
        report(node, `this is a file named ${target}`, {
          hint: `write ${node.op[0]}&${target} for a descriptor`,
        });
      else if (commonPrograms.test(target))
        report(node, `this is a file named ${target}`, { hint: 'use | for the program' });
      else if (/\$\(\([^)]*(\+\+|--|[^=!<>]=[^=])/.test(target))
        report(node, 'the change that this makes to a variable may be lost');
    }
  },
};

export const pipeRules = [unreadInput, competingRedirects, oddRedirect];
