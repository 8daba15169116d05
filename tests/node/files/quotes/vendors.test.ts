import { describe, expect, it } from 'vitest';
import { at, read } from './support.js';

// Each layout is a header, if it has one, and one invented bar, so that nothing but the row itself settles its reading.
const prices = { open: 1210.5, high: 1232.25, low: 1205.75, close: 1221.5 };
const time = at('2024-03-15');
const daily = { time, ...prices, volume: 3_400_000 };
const noVolume = { time, ...prices };
const intraday = { ...daily, time: at('2024-03-15T09:35') };
const newYork = { ...daily, time: at('2024-03-15T13:35'), utcOffset: -240 };
const closeOnly = { time, close: 1221.5 };
const tick = { time: at('2024-03-15T09:35:01.250'), bid: 1.0871, ask: 1.0873, close: 1.0872 };
const ohlc = '1210.5,1232.25,1205.75,1221.5';
const ohlcv = `${ohlc},3400000`;
const continental = '"1.221,50","1.210,50","1.232,25","1.205,75","3,40M","0,91%"';
const semicolons = '1210,5;1232,25;1205,75;1221,5;3400000';

const layouts = {
  'Yahoo, copied from the page': [
    `Date\tOpen\tHigh\tLow\tClose*\tAdj Close**\tVolume\nMar 15, 2024\t1,210.50\t1,232.25\t1,205.75\t1,221.50\t1,100.10\t3,400,000`,
    daily,
  ],
  'yfinance, grouped by ticker': [
    `Ticker,X,X,X,X,X\nPrice,Open,High,Low,Close,Volume\nDate,,,,,\n2024-03-15,${ohlcv}`,
    daily,
  ],
  'yfinance, with tuples for names': [
    `Date,"('Open', 'XY')","('High', 'XY')","('Low', 'XY')","('Close', 'XY')","('Volume', 'XY')"\n2024-03-15,${ohlcv}`,
    daily,
  ],
  'pandas, with its index': [`,Date,Open,High,Low,Close,Volume\n0,2024-03-15,${ohlcv}`, daily],
  'pandas, saved twice': [`,Unnamed: 0,Date,Open,High,Low,Close,Volume\n0,0,2024-03-15,${ohlcv}`, daily],
  'pandas, with an unnamed date index': [`,open,high,low,close,volume\n2024-03-15 09:35:00-04:00,${ohlcv}`, newYork],
  'pandas, without names': [`,0,1,2,3,4,5\n0,1710460800000,${ohlcv}`, daily],
  'Alpha Vantage, through pandas': [
    `date,1. open,2. high,3. low,4. close,5. adjusted close,6. volume\n2024-03-15,${ohlc},1100,3400000`,
    daily,
  ],
  quantmod: [
    `"Index","LOW.Open","LOW.High","LOW.Low","LOW.Close","LOW.Volume","LOW.Adjusted"\n2024-03-15,${ohlcv},1100`,
    daily,
  ],
  'R, write.zoo': [
    `"Index" "MA.Open" "MA.High" "MA.Low" "MA.Close" "MA.Volume"\n2024-03-15 ${ohlcv.replaceAll(',', ' ')}`,
    daily,
  ],
  'R, write.table': [`"Open","High","Low","Close","Volume"\n"2024-03-15",${ohlcv}`, daily],
  'Investing.com, German': [
    `"Datum","Zuletzt","Eröffn.","Hoch","Tief","Vol.","+/- %"\n"15.03.2024",${continental}`,
    daily,
  ],
  'Investing.com, French': [
    `"Date","Dernier","Ouv."," Plus Haut","Plus Bas","Vol.","Variation %"\n"15/03/2024",${continental}`,
    daily,
  ],
  'Investing.com, Spanish': [
    `"Fecha","Último","Apertura","Máximo","Mínimo","Vol.","% var."\n"15.03.2024",${continental}`,
    daily,
  ],
  'Investing.com, Italian': [
    `"Data","Ultimo","Apertura","Massimo","Minimo","Vol.","Var. %"\n"15.03.2024",${continental}`,
    daily,
  ],
  'Investing.com, Portuguese': [
    `"Data","Último","Abertura","Máxima","Mínima","Vol.","Var%"\n"15.03.2024",${continental}`,
    daily,
  ],
  'Investing.com, Dutch': [`"Datum","Laatste","Open","Hoog","Laag","Vol.","+/- %"\n"15-03-2024",${continental}`, daily],
  'Investing.com, Polish': [
    `"Data","Ostatnio","Otwarcie","Max.","Min.","Wol.","Zmiana%"\n"15.03.2024",${continental}`,
    daily,
  ],
  'Investing.com, Russian': [
    `"Дата","Цена","Откр.","Макс.","Мин.","Объём","Изм. %"\n"15.03.2024",${continental}`,
    daily,
  ],
  'Investing.com, Turkish': [
    `"Tarih","Şimdi","Açılış","Yüksek","Düşük","Hac.","Fark %"\n"15.03.2024",${continental}`,
    daily,
  ],
  'Investing.com, Japanese': [`日付,始値,高値,安値,終値,出来高\n2024年03月15日,${ohlcv}`, daily],
  'Investing.com, Korean': [`날짜,시가,고가,저가,종가,거래량\n2024- 03- 15,${ohlcv}`, daily],
  'Investing.com, with its old footer': [
    `"Date","Price","Open","High","Low"\n"Mar 15, 2024","1,221.50","1,210.50","1,232.25","1,205.75"\n"","","",""\n"","Highest:1,232.25","Lowest:1,205.75","Average:1,221.50"`,
    noVolume,
  ],
  'a series named as an index': ['Effective date ,Some 500 Index\n03/15/2024,1221.5', closeOnly],
  'the time of the high': [
    `Date,Open,High,High time,Low,Close\n2024-03-15,1210.5,1232.25,10:32,1205.75,1221.5`,
    noVolume,
  ],
  'a date beside a finer time stamp': [
    `Date,Timestamp,Open,High,Low,Close,Volume\n2024-03-15,1710495300,${ohlcv}`,
    intraday,
  ],
  'Wall Street Journal': [`Date, Open, High, Low, Close, Volume\n03/15/24, ${ohlcv}`, daily],
  MarketWatch: [
    `Date,Open,High,Low,Close,Volume\n03/15/2024,"1,210.50","1,232.25","1,205.75","1,221.50","3,400,000"`,
    daily,
  ],
  Barchart: [
    `Symbol,Time,Open,High,Low,Last,Change,%Chg,Volume,"Open Int"\nESH24,03/15/2024,${ohlc},11,+0.91%,3400000,77\n"Downloaded from Barchart.com as of 03-16-2024 10:00am CDT"`,
    daily,
  ],
  'NSE India': [
    `"Date ","series ","OPEN ","HIGH ","LOW ","PREV. CLOSE ","ltp ","close ","vwap ","52W H ","52W L ","VOLUME ","VALUE "\n"15-Mar-2024","EQ","1,210.50","1,232.25","1,205.75","1,200.00","1,220.00","1,221.50","1,219.00","1,500.00","900.00","34,00,000","4,14,46,00,000.00"`,
    daily,
  ],
  'BSE India': [
    `Date,Open Price,High Price,Low Price,Close Price,WAP,No.of Shares,No. of Trades\n15-March-2024,${ohlc},1219,3400000,9`,
    daily,
  ],
  Euronext: [
    `"Historical Data"\n"From 2024-03-01 to 2024-03-15"\nFR0000000000\nDate;Open;High;Low;Last;Close;"Number of Shares";"Number of Trades";Turnover;vwap\n15/03/2024;1210.5;1232.25;1205.75;1221;1221.5;3400000;9;41;1219`,
    daily,
  ],
  'Nasdaq Nordic': [
    `sep=;\nDate;Bid;Ask;Opening price;High price;Low price;Closing price;Average price;Total volume;Turnover;Trades;\n2024-03-15;1221,00;1222,00;1210,5;1232,25;1205,75;1221,5;1219,0;3400000;41;9;`,
    { ...daily, bid: 1221, ask: 1222 },
  ],
  Finam: [
    `<TICKER>;<PER>;<DATE>;<TIME>;<OPEN>;<HIGH>;<LOW>;<CLOSE>;<VOL>\nXY;5;20240315;093500;${ohlcv.replaceAll(',', ';')}`,
    intraday,
  ],
  MetaStock: [`<TICKER>,<DTYYYYMMDD>,<TIME>,<OPEN>,<HIGH>,<LOW>,<CLOSE>,<VOL>\nXY,20240315,93500,${ohlcv}`, intraday],
  'MetaStock, without a header': [`XY,20240315,${ohlcv}`, daily],
  'a packed time without a header': [`20240315,0935,${ohlcv}`, intraday],
  'Sierra Chart': [
    `Date, Time, Open, High, Low, Last, Volume, NumberOfTrades, BidVolume, AskVolume\n2024/3/15, 09:35:00.0, ${ohlcv},9,1,2`,
    intraday,
  ],
  TradeStation: [
    `"Date","Time","Open","High","Low","Close","Up","Down"\n03/15/2024,0935,${ohlc},3000000,400000`,
    intraday,
  ],
  'Interactive Brokers': [
    `date,open,high,low,close,volume,average,barCount\n20240315 09:35:00 US/Eastern,${ohlcv},1219,9`,
    newYork,
  ],
  'Interactive Brokers, with two spaces': [`20240315  09:35:00,${ohlcv}`, intraday],
  Kraken: [`1710460800,${ohlcv},9`, daily],
  'Kraken, with its average price': [`1710460800,${ohlc},1219.2,3400000,9`, daily],
  Coinbase: ['time,low,high,open,close,volume\n1710460800,1205.75,1232.25,1210.5,1221.5,3400000', daily],
  Bitstamp: [
    `Timestamp,Open,High,Low,Close,Volume_(BTC),Volume_(Currency),Weighted_Price\n1710460800,${ohlcv},41,1219`,
    daily,
  ],
  'Binance futures': [
    `open_time,open,high,low,close,volume,close_time,quote_volume,count,taker_buy_volume\n1710460800000,${ohlcv},1710547199999,41,9,5`,
    daily,
  ],
  'Binance trades': [
    'id,price,qty,quote_qty,time,is_buyer_maker\n4700000000,1221.5,2,2443,1710460800000,true',
    { ...closeOnly, volume: 2 },
  ],
  CoinGecko: [
    'snapped_at,price,market_cap,total_volume\n2024-03-15 00:00:00 UTC,1221.5,9000000000,3400000',
    { ...closeOnly, volume: 3_400_000 },
  ],
  CoinMarketCap: [
    `timeOpen;timeClose;timeHigh;timeLow;name;open;high;low;close;volume;marketCap;timestamp\n"2024-03-15T00:00:00.000Z";"2024-03-15T23:59:59.999Z";"2024-03-15T07:00:00.000Z";"2024-03-15T09:00:00.000Z";"2781";${ohlcv.replaceAll(',', ';')};9;"2024-03-15T23:59:59.999Z"`,
    daily,
  ],
  CoinDesk: [
    'Currency,Date,Closing Price (USD),24h Open (USD),24h High (USD),24h Low (USD)\nXY,2024-03-15,1221.5,1210.5,1232.25,1205.75',
    noVolume,
  ],
  Polygon: ['v,vw,o,c,h,l,t,n\n3400000,1219,1210.5,1221.5,1232.25,1205.75,1710460800000,9', daily],
  'Polygon, flat files': [
    'ticker,volume,open,close,high,low,window_start,transactions\nXY,3400000,1210.5,1221.5,1232.25,1205.75,1710460800000000000,9',
    daily,
  ],
  Alpaca: [
    `symbol,timestamp,open,high,low,close,volume,trade_count,vwap\nXY,2024-03-15 09:35:00+00:00,${ohlcv},9,1219`,
    intraday,
  ],
  Databento: [
    `ts_event,rtype,publisher_id,instrument_id,open,high,low,close,volume,symbol\n2024-03-15T09:35:00.000000000Z,33,1,77,${ohlcv},XY`,
    intraday,
  ],
  Tiingo: [
    'date,close,high,low,open,volume,adjClose,adjHigh,adjLow,adjOpen,adjVolume,divCash,splitFactor\n2024-03-15,1221.5,1232.25,1205.75,1210.5,3400000,11,12,10,11,5,0,1',
    daily,
  ],
  'Quandl, stocks': [
    `Date,Open,High,Low,Close,Volume,Ex-Dividend,Split Ratio,Adj. Open,Adj. High,Adj. Low,Adj. Close,Adj. Volume\n2024-03-15,${ohlcv},0,1,11,12,10,11,5`,
    daily,
  ],
  'Quandl, futures': [
    'Date,Open,High,Low,Last,Change,Settle,Volume,Previous Day Open Interest\n2024-03-15,1210.5,1232.25,1205.75,,11,1221.5,3400000,77',
    daily,
  ],
  Bloomberg: [
    `Security,XY US Equity\nStart Date,3/1/2024\nEnd Date,3/15/2024\nPeriod,D\n\nDate,PX_OPEN,PX_HIGH,PX_LOW,PX_LAST,PX_VOLUME\n3/15/2024,${ohlcv}`,
    daily,
  ],
  Macrotrends: [
    `"Data download"\n"Disclaimer: for information, ""as is"", only"\n\ndate,open,high,low,close,volume\n2024-03-15,${ohlcv}`,
    daily,
  ],
  FRED: ['observation_date,SP500\n2024-03-15,1221.5', closeOnly],
  'ECB, data portal': [
    '"DATE","TIME PERIOD","Some currency/Euro (EXR.D.XYZ.EUR.SP00.A)"\n"2024-03-15","15 Mar 2024","1221.5"',
    closeOnly,
  ],
  'ECB, SDMX': [
    'KEY,FREQ,CURRENCY,TIME_PERIOD,OBS_VALUE,OBS_STATUS,DECIMALS,UNIT_MULT\nEXR.D.XYZ,D,XYZ,2024-03-15,1221.5,A,4,0',
    closeOnly,
  ],
  'Bank of England': [
    '"Date","Spot exchange rate, some currency into sterling   [a]   XUDLXYZ"\n"15 Mar 24","1221.5"',
    closeOnly,
  ],
  EIA: [
    'Some spot price\nhttps://example.org/prices\n10:41:07 GMT-0400\nDay,Some Spot Price FOB Dollars per Barrel\n03/15/2024,1221.5',
    closeOnly,
  ],
  TrueFX: ['EUR/USD,20240315 09:35:01.250,1.0871,1.0873', tick],
  'Dukascopy, ticks': [
    'Local time,Ask,Bid,AskVolume,BidVolume\n15.03.2024 11:35:01.250 GMT+0200,1.0873,1.0871,2.5,1.5',
    { ...tick, utcOffset: 120 },
  ],
  'dukascopy-node': ['timestamp,askPrice,bidPrice\n1710495301250,1.0873,1.0871', tick],
  'MetaTrader 5, ticks': [
    '<DATE>\t<TIME>\t<BID>\t<ASK>\t<LAST>\t<VOLUME>\t<FLAGS>\n2024.03.15\t09:35:01.250\t1.0871\t1.0873\t\t\t6',
    tick,
  ],
  'MetaTrader 5, from Python': [
    `time,open,high,low,close,tick_volume,spread,real_volume\n2024-03-15 09:35:00,${ohlcv},3,0`,
    intraday,
  ],
  Oanda: [
    `complete,volume,time,mid.o,mid.h,mid.l,mid.c\nTrue,3400000,2024-03-15T09:35:00.000000000Z,${ohlc}`,
    intraday,
  ],
  'Google Sheets': [`Date,Open,High,Low,Close,Volume\n3/15/2024 9:35:00,${ohlcv}`, intraday],
  'Google Sheets, Italian': [`Date;Open;High;Low;Close;Volume\n15/03/2024 9.35.00;${semicolons}`, intraday],
  'Excel, German': [
    `Datum;Uhrzeit;Eröffnung;Hoch;Tief;Schluss;Volumen\nFreitag, 15. März 2024;09:35;1.210,50 €;1.232,25 €;1.205,75 €;1.221,50 €;3.400.000`,
    intraday,
  ],
  'Excel, French': [
    `Date;Ouverture;Plus haut;Plus bas;Clôture;Volume\n15-mars-24;1 210,50;1 232,25;1 205,75;1 221,50;3\u202f400\u202f000`,
    daily,
  ],
  'Excel, Swiss': [
    `Datum;Eröffnung;Hoch;Tief;Schluss;Volumen\n15.03.2024;CHF 1'210.50;CHF 1'232.25;CHF 1’205.75;CHF 1'221.50;3'400'000`,
    daily,
  ],
  'Excel, Hungarian': [`Dátum;Nyitó;Maximum;Minimum;Záró;Volumen\n2024. 03. 15.;${semicolons}`, daily],
  'Excel, unformatted': [`Date,Time,Open,High,Low,Close,Volume\n45366,0.399305556,${ohlc},3.4E+06`, intraday],
  'Excel, with a wrapped name': [`Date,Open,High,Low,"Closing\nprice",Volume\n3/15/2024 9:35 AM,${ohlcv}`, intraday],
  "JavaScript's Date": [
    `date,open,high,low,close,volume\nFri Mar 15 2024 09:35:00 GMT-0400 (Eastern Daylight Time),${ohlcv}`,
    newYork,
  ],
  'a Markdown table': [
    `| Date | Open | High | Low | Close |\n|---|---|---|---|---|\n| 2024-03-15 | ${ohlc.replaceAll(',', ' | ')} |`,
    noVolume,
  ],
  'Yahoo, copied with its tooltips': [
    `Date,Open,High,Low,Close Close price adjusted for splits.,Adj Close Adjusted close price.,Volume\n2024-03-15,${ohlc},1100,3400000`,
    daily,
  ],
  'Ariva, whose volume is money': [
    `Datum;Erster;Hoch;Tief;Schlusskurs;Stuecke;Volumen\n2024-03-15;${semicolons};4.150.000.000`,
    daily,
  ],
  'CryptoDataDownload, with the money first': [
    `unix,symbol,open,high,low,close,Volume USD,Volume XY\n1710460800,XY/USD,${ohlc},4150000000,3400000`,
    daily,
  ],
  Boursorama: [
    `date\touv\thaut\tbas\tclot\tvol\tdevise\t\n15/03/2024 00:00\t${ohlcv.replaceAll(',', '\t')}\tEUR\t`,
    daily,
  ],
  'French names in full': [
    `Date;Cours d'ouverture;Cours le plus haut;Cours le plus bas;Cours de clôture;Nombre de titres\n15/03/2024;${semicolons}`,
    daily,
  ],
  'Polish names in full': [
    `Data;Kurs otwarcia;Kurs max;Kurs min;Kurs zamknięcia;Wolumen\n2024-03-15;${semicolons}`,
    daily,
  ],
  "TradingView, with a channel's high and low": [
    `time,open,high,low,close,High,Low,Volume\n1710460800,${ohlc},1500,900,3400000`,
    daily,
  ],
  'IG, with the side above each name': [
    ',bid,bid,ask,ask\n,Open,Close,Open,Close\nDateTime,,,,\n2024-03-15,1210,1221,1211,1222',
    { ...closeOnly, open: 1210.5, bid: 1221, ask: 1222 },
  ],
  Norgate: [`Date,Open,High,Low,Close,Volume,Unadjusted Close\n20240315,${ohlcv},2443`, daily],
  BitMEX: ['timestamp,side,price\n2024-03-15D00:00:00.000000000,Buy,1221.5', closeOnly],
  'a fund': ['As Of,NAV per Share,Shares Outstanding\n"Mar 15, 2024",1221.5p,"9,000,000"', closeOnly],
  'a last column without a name': [`Time;Open;High;Low;Close;Volume\n2024-03-15;${semicolons};2`, daily],
  'each line saved as one cell': [
    '"Date,""Price"",""Open"",""High"",""Low"""\n"03/15/2024,""1,221.5"",""1,210.5"",""1,232.25"",""1,205.75"""',
    noVolume,
  ],
  'lines padded with semicolons': [`Date,Open,High,Low,Close,Volume;;\n2024-03-15,${ohlcv};;`, daily],
  'cells marked as text': ["'Date';'Close'\n'15/03/2024;'1221.5", closeOnly],
  'a column for each part of the time': [
    `Year,Month,Day,Hour,Minute,Open,High,Low,Close,Vol\n2024,3,15,9,35,${ohlcv}`,
    intraday,
  ],
  'an hour beside the low': [
    'Data,Hora,Min,Max,Fecho\n2024-03-15,9,20,22,21',
    { time: at('2024-03-15T09:00'), low: 20, high: 22, close: 21 },
  ],
  'names in an unknown language': [`Siku,Open,Juu,Chini,Kufunga\n2024-03-15,${ohlc}`, noVolume],
  'a day in place of a time': [`Date,Day,Open,High,Low,Close\n2024-03-15,Friday,${ohlc}`, noVolume],
  'columns of calendar features': [`Date,Year,Month,Day,Open,High,Low,Close\n2024-03-15,2024,3,15,${ohlc}`, noVolume],
  'an expiry before the date': [`Expiry,Date,Open,High,Low,Close\n2024-06-21,2024-03-15,${ohlc}`, noVolume],
  'formats for names': [`M/d/yy HH:mm:ss,Open,High,Low,Close,Vol\n3/15/24 09:35:00,${ohlcv}`, intraday],
  'packed formats for names': [
    'DDMMYYYY,HHMM,Open,Close\n15032024,935,1210.5,1221.5',
    { time: intraday.time, open: 1210.5, close: 1221.5 },
  ],
};

describe('the layouts of vendors and tools', () => {
  it.each(Object.entries(layouts))('%s', async (_, [text, bar]) => {
    expect((await read(text)).bars).toEqual([bar]);
  });
});
