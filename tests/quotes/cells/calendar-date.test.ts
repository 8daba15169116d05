import { describe, expect, it } from 'vitest';
import { readCalendarDate } from '../../../src/quotes/cells/calendar-date.js';
import { compileDateFormat } from '../../../src/quotes/cells/date-format.js';
import { at } from '../../node/files/quotes/support.js';

describe('readCalendarDate', () => {
  it.each([
    ['29-Apr-09', '2009-04-29'],
    ['29-Apr-30', '1930-04-29'],
    ['29-Apr-29', '2029-04-29'],
    ['29APR2009', '2009-04-29'],
    ['April 29th, 2009', '2009-04-29'],
    ['Wed, 29 Apr 2009 10:29:56', '2009-04-29T10:29:56'],
    ['Wed Apr 29 10:29:56 2009', '2009-04-29T10:29:56'],
    ['mar. 28 avril 2009', '2009-04-28'],
    ['29 de abril de 2009', '2009-04-29'],
    ['29 kwietnia 2009', '2009-04-29'],
    ['2009-Apr-29', '2009-04-29'],
    ['2009-04', '2009-04-01'],
    ['2009Q2', '2009-04-01'],
    ['200904291029', '2009-04-29T10:29'],
    ['20090429T102956', '2009-04-29T10:29:56'],
    ['2009-04-29 10:29:56,201', '2009-04-29T10:29:56.201'],
    ['2009-04-29 10:29:56:201', '2009-04-29T10:29:56.201'],
    ['2009-04-29T10:29:56.2019999', '2009-04-29T10:29:56.201'],
    ['2009-04-29 12:05 a.m.', '2009-04-29T00:05'],
    ['2009-04-29 12-PM', '2009-04-29T12:00'],
    ['2009-04-29 24:00', '2009-04-30'],
  ])('reads %s', (cell, iso) => {
    expect(readCalendarDate(cell)).toEqual({ wall: at(iso) });
  });

  it.each([
    '2023-02-29',
    '2024-13-01',
    '01/02/2024',
    '2024-03-15 25:00',
    '2024-03-15 13:00 AM',
    '1221.5',
    '1 jui 2024',
  ])('refuses %s', (cell) => {
    expect(readCalendarDate(cell)).toBeUndefined();
  });
});

describe('compileDateFormat', () => {
  it.each([
    ['dd-mm-yy', '03-02-03', '2003-02-03'],
    ['DDMMYYYY', '3042009', '2009-04-03'],
    ['yyyy-dd-MM', '2009-03-04 10:15', '2009-04-03T10:15'],
    ['MMM d yyyy h:mm tt', 'Apr 3 2009 1:05 PM', '2009-04-03T13:05'],
    ['yyyyMMdd HHmmssSSS', '20090403 101500250', '2009-04-03T10:15:00.250'],
    ["yyyy-MM-dd'T'HH:mm:ss.fff", '2009-04-03T10:15:00.250', '2009-04-03T10:15:00.250'],
  ])('reads %s', (format, cell, iso) => {
    expect(compileDateFormat(format)(cell)).toEqual({ wall: at(iso) });
  });

  it.each(['Date', 'yummy', 'dd-mm', 'yyyy-yyyy'])('takes %s for no format', (text) => {
    expect(compileDateFormat(text)).toBeUndefined();
  });
});
