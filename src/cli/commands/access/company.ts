import type { Command } from 'commander';
import { listCompanies, removeCompany } from '../../../access/companies';
import { readSettings } from '../../../server/settings';
import { createCompany } from '../../../store/companies/create-company';
import { renameCompany } from '../../../store/companies/rename-company';
import { formatTable } from '../../output/format-table';
import { verb } from '../../options/operator-options';
import { printResult, type OutputOptions } from '../../output/print';
import { withStore } from '../../with-store';

export function register(program: Command): void {
  const command = program
    .command('company')
    .description("manage companies, which cannot see each other's projects")
    .addHelpText('after', HELP);

  verb(command, 'add <name>', 'add a company, with a perpetual licence').action(
    (given: string, options: OutputOptions) =>
      withStore(async (store) => {
        const { name } = await createCompany(store, given.trim());
        printResult(options, { name }, `Added the company "${name}".`);
      }),
  );

  verb(command, 'list', 'show companies, and whether the API is open to each').action(
    (options: OutputOptions) =>
      withStore(async (store) => {
        const companies = await listCompanies(store);
        const defaultDays = readSettings().auditRetentionDays;
        const rows = companies.map((company) => [
          company.name,
          company.users,
          company.projects,
          company.versions,
          company.auditRetentionDays ?? defaultDays,
          company.problem === null ? 'open' : `closed: ${company.problem}`,
        ]);
        const headings = ['COMPANY', 'USERS', 'PROJECTS', 'VERSIONS', 'AUDIT DAYS', 'API'];
        printResult(options, companies, formatTable(headings, rows));
      }),
  );

  verb(command, 'rename <name> <new-name>', 'rename a company; its keys go on working').action(
    (company: string, newName: string, options: OutputOptions) =>
      withStore(async (store) => {
        const name = await renameCompany(store, company, newName.trim());
        printResult(options, { name }, `Renamed "${company}" to "${name}".`);
      }),
  );

  verb(
    command,
    'remove <name>',
    'delete a company that has no projects; its users lose access',
  ).action((company: string, options: OutputOptions) =>
    withStore(async (store) => {
      const name = await removeCompany(store, company);
      printResult(options, { name }, `Removed the company "${name}".`);
    }),
  );
}

const HELP = `
A company has its own projects, users, IP lists, licence and audit log. If you need only one, you
need not add it: commands without --company use "default", which is made on first need.

Examples:
  measuregraph company add Acme
  measuregraph import model.yaml --company Acme
  measuregraph key create reports@example.com --company Acme`;
