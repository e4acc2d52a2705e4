import { WorkbookThread } from '../../src/exports/workbook-thread';

test('a job that waits when its thread is closed starts no other thread', async () => {
  const thread = new WorkbookThread();
  const written = thread.write([{ name: 'Sheet', headers: ['a'], rows: [[1]] }]);
  thread.close();
  await expect(written).rejects.toThrow('has ended');
});
