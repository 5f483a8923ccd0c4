/** Arrays that are taken for strings, and the reverse. */

import { replace } from '../../../text/edits.ts';
import { declarers, flatParts } from '../../analysis/invocation.ts';
import { memoized } from '../../analysis/memo.ts';
import type { Occurrence } from '../../analysis/symbols.ts';
import type { Rule } from '../rule.ts';
import { assignmentsOf, bashArrays, isList, isOneField, onlyPart, testsOf } from '../shapes.ts';

/** Whether all that gives the variable a value treats it as an array. */
function isAlwaysArray(uses: readonly Occurrence[]): boolean {
  const writes = uses.filter(
    ({ role, value, isArray }) => role !== 'read' && (value || isArray || role === 'write'),
  );
  return writes.length > 0 && writes.every(({ isArray }) => isArray);
}

const arrayAsString: Rule = {
  name: 'array-as-string',
  severity: 'warning',
  only: 'shell',
  reason: 'Without a subscript, an array stands for its first item alone.',
  example: ['files=(a b)\nrm -- "$files"', 'files=(a b)\nrm -- "${files[@]}"'],
  shellcheck: [2128, 2178, 2179],
  check(subject, report) {
    const { symbols, script } = subject;
    const isArray = memoized(isAlwaysArray);
    const latest = new Map<string, Occurrence>();
    for (const use of symbols.occurrences.filter(({ space }) => space === 'variable')) {
      const { node, name } = use;
      const before = latest.get(name);
      if (use.role !== 'read') latest.set(name, use);
      if (
        node.kind === 'assignment' &&
        !use.isArray &&
        !use.escapes &&
        before?.isArray === true &&
        before.owner === use.owner
      ) {
        const isJoined = subject.text(node.value).includes(name);
        if (!isJoined)
          report(use, `this changes only the first item of '${name}'`, {
            hint: 'put the value in ( )',
          });
      }
      if (
        node.kind !== 'param' ||
        node.subscript !== null ||
        node.op !== null ||
        node.prefix !== ''
      )
        continue;
      const isTest =
        use.ancestors.some(({ kind }) => kind.startsWith('cond-')) ||
        script.source.text[node.end] === '[';
      const isDoubtful = bashArrays.test(name);
      if (isTest || !(isDoubtful || isArray(symbols.same(use)))) continue;
      report(node, `this is only the first item of '${name}'`, {
        hint: `write \${${name}[@]} for all, or \${${name}[0]}`,
        edits: [replace(node, `\${${name}[@]}`)],
        isDoubtful,
      });
    }
  },
};

const joinedList: Rule = {
  name: 'joined-list',
  severity: 'warning',
  only: 'shell',
  reason:
    '`"$@"` and `"${array[@]}"` give a word for each item. Text beside one joins only the ' +
    'first or the last item, and a test takes them all as one string or fails.',
  example: ['mkdir "out/$@"', 'for name; do mkdir "out/$name"; done'],
  shellcheck: [2145, 2198, 2199],
  check(subject, report) {
    // These put a blank between their arguments, so the result is the same.
    const printers = /^(echo|eval|:)$/;
    for (const { args } of subject
      .calls()
      .filter(
        ({ name }) => !printers.test(name) && !declarers.has(name) && !subject.defines(name),
      )) {
      for (const parts of args.map(flatParts).filter(({ length }) => length > 1)) {
        const list = parts.find(isList);
        if (list !== undefined)
          report(list, 'the text beside this joins only one of its items', {
            hint: 'use * for one word, or a loop',
          });
      }
    }
    for (const { op, operands, isDouble } of testsOf(subject)) {
      const list = onlyPart(operands.find((word) => flatParts(word).some(isList)));
      // `test "$@"` passes a whole test on.
      if (list === undefined || op === '') continue;
      report(
        list,
        isDouble
          ? 'the items are compared as one string'
          : 'the test fails if this has several items',
        { hint: 'loop over the items', isDoubtful: isDouble && /^(-[nz]|=~)$/.test(op) },
      );
    }
  },
};

const malformedArray: Rule = {
  name: 'malformed-array',
  severity: 'warning',
  only: 'shell',
  reason:
    'Each item of an associative array needs its key, and there may be no blank around the ' +
    '`=` after a key.',
  example: ['declare -A port=([web]= 80)', 'declare -A port=([web]=80)'],
  shellcheck: [2190, 2191, 2192],
  check(subject, report) {
    const isAssociative = memoized((name: string) =>
      subject.symbols.named(name, 'variable').some((use) => use.isAssociative),
    );
    for (const { name, value } of assignmentsOf(subject)) {
      if (value.kind !== 'array') continue;
      const { items } = value;
      const keyless = items.filter(({ key }) => key === null);
      for (const [at, item] of items.entries()) {
        const isCut =
          item.key !== null && item.value.parts.length === 0 && items.at(at + 1)?.key === null;
        if (isCut || (item.key === null && /^\[\w+\]$/.test(subject.text(item))))
          report(item, 'a blank parts this key from its value');
      }
      // Bash also takes keys and values in turn.
      const isPaired =
        keyless.length === items.length &&
        (items.length % 2 === 0 || !items.every((item) => isOneField(item.value)));
      if (keyless.length > 0 && !isPaired && isAssociative(name))
        report(keyless[0], 'this item has no key', { hint: 'write [key]=value' });
    }
  },
};

const valueAsKey: Rule = {
  name: 'value-as-key',
  severity: 'warning',
  only: 'shell',
  reason: 'A loop over `"${array[@]}"` gives the values. The keys are `"${!array[@]}"`.',
  example: [
    'for k in "${a[@]}"; do echo "${a[$k]}"; done',
    'for k in "${!a[@]}"; do echo "${a[$k]}"; done',
  ],
  shellcheck: [2302, 2303],
  check(subject, report) {
    for (const param of subject.all('param')) {
      if (typeof param.subscript !== 'object' || param.subscript === null) continue;
      const key = subject.text(param.subscript).replace(/["${}]/g, '');
      const loop = subject
        .ancestors(param)
        .find((node) => node.kind === 'for' && node.name === key);
      const list =
        loop?.kind === 'for' && loop.words?.length === 1 ? onlyPart(loop.words[0]) : undefined;
      if (
        list?.kind === 'param' &&
        list.name === param.name &&
        list.prefix === '' &&
        isList(list)
      ) {
        report(param, `'${key}' holds a value of '${param.name}', not a key`);
      }
    }
  },
};

export const arrayRules = [arrayAsString, joinedList, malformedArray, valueAsKey];
