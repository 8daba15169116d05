import { expect, it } from 'vitest';
import { parseQuotes } from '../../../src/quotes/index.js';
import { at } from '../../node/files/quotes/support.js';

const timesOf = async (cells, options?) =>
  (await parseQuotes(`Date,Close\n${cells.map((cell) => `"${cell}",5\n`).join('')}`, options)).bars.map(
    ({ time }) => time,
  );

it.each([
  ['2023. 11. 7 오후 2:05:00', '2023-11-07T14:05'],
  ['2023/11/7 上午 12:10:00', '2023-11-07T00:10'],
  ['2023年11月7日 午後3時30分', '2023-11-07T15:30'],
  ['2023년 11월 7일 9시 5분 30초', '2023-11-07T09:05:30'],
  ['2023-11-07 2:05:00 CH', '2023-11-07T14:05'],
  ['2023/11/07(火)', '2023-11-07'],
  ['2023年11月7日 星期二', '2023-11-07'],
  ['2023-11-07,二', '2023-11-07'],
  ['2023.11.07 (화) 09:00', '2023-11-07T09:00'],
  ['２０２３／１１／０７', '2023-11-07'],
  ['112/11/07', '2023-11-07'],
  ['1121107', '2023-11-07'],
  ['民國112年11月7日', '2023-11-07'],
  ['令和5年11月7日', '2023-11-07'],
  ['平成元年11月7日', '1989-11-07'],
  ['H30.11.7', '2018-11-07'],
  ['2566-11-07', '2023-11-07'],
  ['27/11/2566', '2023-11-27'],
  ['7 พ.ย. 66', '2023-11-07'],
  ['2023年11月', '2023-11-01'],
])('reads %s', async (cell, iso) => {
  expect(await timesOf([cell])).toEqual([at(iso)]);
});

it("reads Taiwan's years of two digits beside those of three, or on request", async () => {
  expect(await timesOf(['99/12/31', '100/01/03'])).toEqual([at('2010-12-31'), at('2011-01-03')]);
  expect(await timesOf(['99/12/31'], { dateFormat: 'minguo' })).toEqual([at('2010-12-31')]);
});

it('reads such a clock in a column of its own', async () => {
  expect((await parseQuotes('日期,时间,收盘\n2023-11-07,下午 1:30:00,5\n')).bars[0].time).toBe(at('2023-11-07T13:30'));
});
