import { Command } from 'mullion';
import { createAccount } from '../models/accounts.js';

const ROLES = ['moderator', 'admin'];

export default class AccountCommand extends Command {
  static override help = {
    add: 'Adds an account, and prints its password.',
    '--name': 'What it logs in as.',
    '--role': ROLES.join(' or '),
  };

  name = '';
  role = 'moderator';

  async actionAdd(): Promise<string | number> {
    const isValid = this.name !== '' && ROLES.includes(this.role);
    const password = isValid ? await createAccount(this.app, this.name, this.role) : undefined;
    if (password !== undefined) return `${this.name} can log in with the password ${password}`;
    console.error(
      isValid ? `The name "${this.name}" is taken.` : `Give a --name, and a --role of ${ROLES.join(' or ')}.`,
    );
    return 1;
  }
}
