import { fold } from '../cells/fold.js';

/**
 * The names of each kind of column, without spaces or punctuation. Where a file has several of a kind, a name in an
 * earlier string wins.
 */
const NAMES = {
  date: [
    `date datetime timestamp time t ts dt day datum data fecha dato tarih päivämäärä päivä dátum дата ημερομηνία 日期 日付
     날짜 일자 zeit uhrzeit zeitpunkt zeitstempel heure hora ora orario tijd tid czas godzina saat aika время 时间 時間 時刻 hour
     unix epoch unixtime unixtimestamp opentime timeopen starttime start begin windowstart tradedate tradingday
     timeperiod timeperiodstart period observationdate snappedat handelstag dateheure fechahora dataora
     ngày thờigian tanggal tarikh waktu วันที่ เวลา تاريخ التاريخ تاریخ תאריך तारीख दिनांक 交易日期 交易时间 日時 年月日 일시 시간 시각 거래일`,
    'index month year week quarter jour séance',
  ],
  open: [
    `open o opening first eröffnung eroeffnung eröffn eröffnungskurs erster ouverture ouv premier apertura abertura
     openingskoers otwarcie otwarcia öppen öppning öppningskurs åbning åben åpning avaus alku otevření nyitó açılış открытие откр
     άνοιγμα 开盘 开盘价 開盤 開盤價 始値 시가
     mở mởcửa giámởcửa pembukaan buka เปิด ราคาเปิด افتتاح الافتتاح פתיחה שערפתיחה खुला відкриття deschidere 今开 寄付`,
  ],
  high: [
    `high h hi highest max maximum hoch höchst höchstkurs tageshoch haut plushaut máximo máxima massimo hoog hoogste
     najwyższy maks maksimum högst högsta høj høy højeste høyeste ylin nejvyšší yüksek максимум макс υψηλό 高 最高 最高价 最高價
     高値 고가 cao caonhất giácaonhất tertinggi tinggi สูงสุด ราคาสูงสุด أعلى الأعلى גבוה उच्च maxim legmagasabb`,
  ],
  low: [
    `low l lo lowest min minimum tief tiefst tiefstkurs tagestief bas plusbas mínimo mínima laag laagste najniższy lägst
     lägsta lav laveste alin nejnižší düşük минимум мин χαμηλό 低 最低 最低价 最低價 安値 저가
     thấp thấpnhất giáthấpnhất terendah rendah ต่ำสุด ราคาต่ำสุด أدنى الأدنى נמוך निम्न мінімум minim legalacsonyabb`,
  ],
  close: [
    `close c closing closelast schluss schlusskurs clôture fermeture cierre chiusura fechamento fecho slot slotkoers
     zamknięcie zamknięcia clot stängning stängningskurs slutkurs lukkekurs sluttkurs päätös päätöskurssi závěr záró kapanış закрытие
     закр κλείσιμο 收盘 收盘价 收盤 收盤價 終値 종가
     đóngcửa giáđóngcửa penutupan tutup ปิด ราคาปิด إغلاق الإغلاق נעילה שערנעילה סגירה बंद закриття închidere`,
    `last ltp lasttrade lasttraded lastsale latest zuletzt letzter dernier último laatste ostatnio senaste sidste siste
     viimeisin şimdi son τελευταία lầncuối terakhir ล่าสุด آخرسعر اخرسعر אחרון अंतिम 最新价 現在値 현재가`,
    'settle settlement',
    'price p px prc trdprc1 kurs cours precio prezzo preço koers cena pris fiyat цена mid trade nav rate giá harga ราคา السعر שער 价格 價格 価格 가격',
    'value obsvalue indexvalue indexlevel wert valeur valor valore waarde level',
  ],
  volume: [
    `volume v vol totalvolume realvolume basevolume volumefrom volumen volumi volym wolumen wol obrót objem hacim hac
     volyymi объём όγκος 成交量 交易量 出来高 거래량 成交股數 khốilượng kl ปริมาณ الحجم מחזור обсяг volum forgalom`,
    `stück stücke stuecke size quantity qty shares sharestraded numberofshares totaltradedquantity tottrdqty quantité
     cantidad lastsize ttltrdqnty titres nombredetitres`,
    'tickvol tickvolume tickqty amount',
  ],
  upVolume: ['up upvolume upvol'],
  downVolume: ['down downvolume downvol'],
  bid: ['bid bestbid geld geldkurs köp'],
  ask: ['ask bestask offer brief briefkurs sälj'],
  symbol: [
    `symbol ticker sym tscode pair instrument security símbolo symbole тикер tic secid ric permno tradingsymbol instid
     股票代码 证券代码 股票代號 證券代號 代码 代號 銘柄コード コード 종목코드 mãck kode`,
    'isin wkn code stock name asset coin contract cusip sedol figi stockcode stockid securityid 股票名称 銘柄名 종목명',
  ],
} as const;

export type Kind = keyof typeof NAMES;

export const VOCABULARY = new Map<string, { kind: Kind; rank: number }>();
for (const kind of Object.keys(NAMES) as Kind[]) {
  NAMES[kind].forEach((names: string, rank: number) => {
    for (const name of fold(names).split(/\s+/)) VOCABULARY.set(name, { kind, rank });
  });
}

const wordSet = (words: string) => new Set(fold(words).split(/\s+/));

export const ADJUSTED_WORDS = wordSet(
  'adj adjusted bereinigt bereinigter ajusté ajustée ajustado aggiustata aggiustato rettificata skorygowane скорр',
);

/** Words that leave the meaning of a name as it is, as in "Closing price in EUR". */
export const FILLER_WORDS = wordSet(
  `price px prc kurs cours precio prezzo preço koers cena цена rate mid daily day in d de di du del der le of
   usd eur gbp chf jpy inr gmt utc local 24h`,
);

/** Words that make a name stand for something else, as in "Prev. close" or "Open interest". */
export const DERIVED_WORDS = wordSet(
  `prev previous pre prior next yesterday vortag veille anterior precedente change chg var diff delta pct percent return
   returns log ratio ma sma ema avg average mean std lag week wk w year yr ytd interest int taker buy sell quote band
   bands forecast predicted pred target spread dividend split factor cap market id type count number num outstanding`,
);
