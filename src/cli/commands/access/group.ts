import type { Command } from 'commander';
import { changeUsers } from '../../../access/actors/users';
import { findCompany } from '../../../store/find';
import { readAccess } from '../../../store/read-access';
import { companyOption, verb, type CompanyOptions } from '../../options/operator-options';
import { formatTable } from '../../output/format-table';
import { printResult, type OutputOptions } from '../../output/print';
import { withStore } from '../../with-store';

export function register(program: Command): void {
  const command = program
    .command('group')
    .description('put users in the groups that policies and projects name')
    .addHelpText('after', HELP);

  verb(command, 'add <group> <emails...>', 'put users in a group').action(change('add'));
  verb(command, 'remove <group> <emails...>', 'take users out of a group').action(change('remove'));

  verb(command, 'list', "show a company's groups")
    .addOption(companyOption())
    .action((options: CompanyOptions) =>
      withStore(async (store) => {
        const { id } = await findCompany(store, options.company);
        const { groups } = await readAccess(store.prisma, id);
        const rows = groups.map(({ name, users }) => [name, users.join(', ') || null]);
        printResult(options, groups, formatTable(['GROUP', 'USERS'], rows));
      }),
    );
}

function change(how: 'add' | 'remove') {
  return async (group: string, emails: string[], options: OutputOptions): Promise<void> => {
    const changes = { groups: { [how]: [group] } };
    const users = await withStore((store) => changeUsers(store, emails, changes));
    const rows = users.map(({ email, groups }) => [email, groups.join(', ') || null]);
    printResult(options, users, formatTable(['USER', 'GROUPS'], rows));
  };
}

const HELP = `
A group is only a name, and needs no creating. Policies match it in any letter case, but
"project restrict" only in the same.
Changes reach running servers within a second.

Examples:
  measuregraph group add finance ann@example.com bob@example.com
  measuregraph group remove finance bob@example.com
  measuregraph project restrict Payroll --group finance`;
