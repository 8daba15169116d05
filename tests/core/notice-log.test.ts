import { expect, test } from 'vitest';
import { NoticeLog } from '../../src/core/notice-log.js';

test('the log keeps the last 1,000 notices and counts them all', () => {
  const log = new NoticeLog();
  for (let bar = 1; bar <= 1200; bar++) log.add({ bar, time: 0, code: 'TEST', message: '' });
  expect([log.total, log.notices.length, log.notices[0].bar, log.notices[999].bar]).toEqual([1200, 1000, 201, 1200]);
});
