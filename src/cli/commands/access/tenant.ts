import type { Command } from 'commander';
import { addTenant, changeTenant, removeTenant } from '../../../access/actors/tenants';
import type { TenantRecord } from '../../../store/catalog';
import { findCompany } from '../../../store/find';
import { readAccess } from '../../../store/read-access';
import type { Store } from '../../../store/store';
import {
  attributeChanges,
  attributeOption,
  formatAttributes,
  unsetOption,
  type AttributeOptions,
} from '../../options/actor-options';
import { companyOption, verb, type CompanyOptions } from '../../options/operator-options';
import { formatTable } from '../../output/format-table';
import { printResult } from '../../output/print';
import { withStore } from '../../with-store';

type Options = CompanyOptions & AttributeOptions;

export function register(program: Command): void {
  const command = program
    .command('tenant')
    .description("manage a company's customers, whose users inherit their attributes")
    .addHelpText('after', HELP);
  const add = (usage: string, description: string): Command =>
    verb(command, usage, description).addOption(companyOption());

  add('add <tenant>', 'add a tenant')
    .addOption(attributeOption())
    .action((tenant: string, options: Options) =>
      show(options, (store) => addTenant(store, { ...options, tenant }, attributeChanges(options))),
    );

  add('list', "show a company's tenants").action((options: CompanyOptions) =>
    withStore(async (store) => {
      const { id } = await findCompany(store, options.company);
      const { tenants } = await readAccess(store.prisma, id);
      printResult(options, tenants, formatTenants(tenants));
    }),
  );

  add('set <tenant>', "change a tenant's attributes")
    .addOption(attributeOption())
    .addOption(unsetOption())
    .action((tenant: string, options: Options) => {
      if ((options.attribute ?? options.unset) === undefined)
        throw new Error('Say what to change: --attribute or --unset.');
      const attributes = attributeChanges(options);
      return show(options, (store) => changeTenant(store, { ...options, tenant }, { attributes }));
    });

  add('rename <tenant> <new-name>', 'rename a tenant; it keeps its users and projects').action(
    (tenant: string, name: string, options: CompanyOptions) =>
      show(options, (store) => changeTenant(store, { ...options, tenant }, { name })),
  );

  add('remove <tenant>', 'delete a tenant that has no users').action(
    async (tenant: string, options: CompanyOptions) => {
      const removed = await withStore((store) => removeTenant(store, { ...options, tenant }));
      printResult(options, removed, `Removed the tenant "${removed.name}".`);
    },
  );
}

async function show(
  options: CompanyOptions,
  change: (store: Store) => Promise<TenantRecord>,
): Promise<void> {
  const tenant = await withStore(change);
  printResult(options, tenant, formatTenants([tenant]));
}

function formatTenants(tenants: readonly TenantRecord[]): string {
  return formatTable(
    ['TENANT', 'USERS', 'ATTRIBUTES'],
    tenants.map(({ name, users, attributes }) => [
      name,
      users.length,
      formatAttributes(attributes) || null,
    ]),
  );
}

const HELP = `
A model's policies read attributes. Changes reach running servers within a second.

Examples:
  measuregraph tenant add Northwind --attribute schema=northwind --attribute customer_id:=42
  measuregraph user set ann@northwind.example --tenant Northwind
  measuregraph project restrict Portal --tenant Northwind`;
