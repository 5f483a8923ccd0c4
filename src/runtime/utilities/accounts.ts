/** Users and groups, from the local files alone. */

import { fatal, type Io } from './io.ts';
import { quote } from './quoting.ts';

export interface Account {
  name: string;
  id: number;
  /** A user's own group, or a group's members with commas between. */
  detail: string;
}

export class Accounts {
  readonly all: Account[];

  constructor(
    io: Io,
    private readonly kind: 'user' | 'group',
  ) {
    io.host.doubt();
    const input = io.open(kind === 'user' ? '/etc/passwd' : '/etc/group');
    const text = typeof input === 'number' ? '' : input.rest();
    if (typeof input !== 'number') input.close();
    const rows = text.split('\n').map((line) => line.split(':'));
    this.all = rows
      .filter((row) => row.length >= 4)
      .map(([name, , id, detail]) => ({ name, id: Number(id), detail }));
  }

  nameOf(id: number): string | undefined {
    return this.all.find((account) => account.id === id)?.name;
  }

  /** By name, or failing that by number. */
  find(text: string): Account | undefined {
    return (
      this.all.find(({ name }) => name === text) ?? this.all.find(({ id }) => `${id}` === text)
    );
  }

  /** A number need not belong to an account. */
  idOf(text: string): number {
    const isNumber = /^\+?\d+$/.test(text) && Number(text) < 2 ** 32 - 1;
    return (
      this.find(text)?.id ??
      (isNumber ? Number(text) : fatal(`invalid ${this.kind}: ${quote(text)}`))
    );
  }
}
