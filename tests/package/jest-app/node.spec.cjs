const { writeFileSync } = require('node:fs');
const [core, node, queue] = ['', '/node', '/queue'].map((entry) => require(`adaptive-market${entry}`));

test('the whole job runs', async () => {
  const found = await require('./job.cjs')(core, node, queue);
  writeFileSync('found-by-jest.json', JSON.stringify(found));
  expect(found.classesAreShared).toBe(true);
});

test.each([0, 1])('a batch on %i threads loads a plug-in that is an ES module', async (threads) => {
  writeFileSync('plugin.mjs', "export const series = [{ name: 'user.bar', compute: ({ bar }) => bar }];");
  const batch = {
    files: 'spy.csv',
    settings: require('./settings.json'),
    plugins: ['plugin.mjs'],
    series: ['user.bar'],
  };
  expect((await node.runBatch({ ...batch, export: 'rows.csv' }, { threads })).rows[0].values['user.bar']).toBe(300);
});

test("Node's errors are understood", async () => {
  await expect(node.loadModel('missing.model')).rejects.toMatchObject({ code: 'FILE_NOT_FOUND' });
  await expect(queue.startWorker({ redis: process.env.CLOSED_REDIS })).rejects.toMatchObject({
    code: 'QUEUE_PEER_MISSING',
  });
});
