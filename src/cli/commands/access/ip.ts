import { Argument, Option, type Command } from 'commander';
import { normalizeAddress } from '../../../access/ip/ip-address';
import {
  addIpRules,
  removeIpRules,
  showIpLists,
  switchIpList,
  type IpListSummary,
} from '../../../access/ip/ip-lists';
import { ipProblem } from '../../../access/ip/ip-problem';
import type { Store } from '../../../store/store';
import { formatTable } from '../../output/format-table';
import { companyOption, verb, type CompanyOptions } from '../../options/operator-options';
import { printNote, printResult, type OutputOptions } from '../../output/print';
import { withStore } from '../../with-store';

export function register(program: Command): void {
  const command = program
    .command('ip')
    .description("manage a company's IP allow and deny lists")
    .addHelpText('after', HELP);

  for (const list of LISTS)
    verb(
      command,
      `${list} <ranges...>`,
      `add addresses or CIDR ranges to the ${list} list, and turn it on`,
    )
      .addOption(companyOption())
      .action((ranges: string[], options: CompanyOptions) =>
        report(options, (store) => addIpRules(store, { ...options, list }, ranges)),
      );

  verb(command, 'remove <ranges...>', 'take entries off the lists')
    .addOption(companyOption())
    .addOption(new Option('--list <list>', 'only off this list').choices(LISTS))
    .action((ranges: string[], options: CompanyOptions & { list?: List }) =>
      report(options, (store) => removeIpRules(store, options, ranges)),
    );

  for (const [name, isEnabled] of [['enable', true] as const, ['disable', false] as const])
    verb(command, name, `turn a list ${isEnabled ? 'on' : 'off'}; its entries are kept`)
      .addArgument(new Argument('<list>', 'which list').choices(LISTS))
      .addOption(companyOption())
      .action((list: List, options: CompanyOptions) =>
        report(options, (store) => switchIpList(store, { ...options, list }, isEnabled)),
      );

  verb(command, 'list', 'show both lists')
    .addOption(companyOption())
    .action((options: CompanyOptions) =>
      report(options, (store) => showIpLists(store, options.company)),
    );

  verb(command, 'check <address>', 'say whether the lists let an address in; exit 1 if not')
    .addOption(companyOption())
    .action((text: string, options: CompanyOptions) => {
      const address = normalizeAddress(text);
      if (address === undefined) throw new Error(`"${text}" is not an IP address.`);
      return withStore(async (store) => {
        const problem = ipProblem(await showIpLists(store, options.company))(address) ?? null;
        const verdict = problem === null ? 'is let in' : `is blocked: ${problem}`;
        printResult(options, { address, allowed: !problem, problem }, `${address} ${verdict}.`);
        if (problem !== null) process.exitCode = 1;
      });
    });
}

const LISTS = ['allow', 'deny'] as const;
type List = (typeof LISTS)[number];

async function report(
  options: OutputOptions,
  work: (store: Store) => Promise<IpListSummary>,
): Promise<void> {
  const lists = await withStore(work);
  const { company, allowListEnabled, denyListEnabled, ipRules } = lists;
  const state = (isOn: boolean): string => (isOn ? 'on' : 'off');
  const heading = `${company}: the allow list is ${state(allowListEnabled)}, the deny list is ${state(denyListEnabled)}.`;
  const rows = ipRules.map(({ list, range }) => [list, range]);
  const table = rows.length > 0 ? formatTable(['LIST', 'RANGE'], rows) : '';
  printResult(options, lists, `${heading}\n${table}`);
  if (allowListEnabled && !ipRules.some(({ list }) => list === 'allow'))
    printNote(
      `warning: the allow list is on and empty, so nobody is let in. To turn it off: measuregraph ip disable allow --company "${company}"`,
    );
}

const HELP = `
With the allow list on, only its addresses are let in. The deny list keeps its addresses out, even
those that are allowed. Behind a proxy, see MEASUREGRAPH_TRUSTED_PROXIES.

Examples:
  measuregraph ip allow 10.0.0.0/8 2001:db8::/32
  measuregraph ip deny 10.1.2.3 --company Acme
  measuregraph ip check 10.1.2.3 --company Acme
  measuregraph ip disable allow`;
