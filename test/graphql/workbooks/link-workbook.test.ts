import { Meter } from '../../../src/graphql/limits/meter';
import { linkWorkbook } from '../../../src/graphql/workbooks/link-workbook';
import { nextTurn } from '../../../src/slices/turns';

/** Asks for six different workbooks at once. */
async function linkSix({ leaves }: { leaves: boolean }) {
  const counts = { open: 0, mostOpen: 0, built: 0, stored: 0 };
  const context: any = {
    meter: new Meter(undefined, () => leaves && counts.built > 0),
    forbidCaching: () => undefined,
    storeWorkbook: async () => counts.stored++,
  };
  const sheets = async () => {
    counts.mostOpen = Math.max(counts.mostOpen, ++counts.open);
    await nextTurn();
    counts.open--;
    return [{ name: 'Sheet', headers: ['n'], rows: [[counts.built++]] }];
  };
  await Promise.allSettled([...'abcdef'].map((title) => linkWorkbook({ title, sheets }, context)));
  return counts;
}

test('the cells of only two workbooks are in memory at a time', async () => {
  expect(await linkSix({ leaves: false })).toMatchObject({ mostOpen: 2, built: 6, stored: 6 });
});

test('the workbooks of a caller who has left are not begun', async () => {
  expect(await linkSix({ leaves: true })).toMatchObject({ built: 2, stored: 0 });
});
