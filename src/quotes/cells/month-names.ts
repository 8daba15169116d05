import { fold } from './fold.js';

/** Full names in the main European languages. Any start of three letters or more that fits only one month counts. */
const NAMES = [
  'january januar jänner janvier enero gennaio janeiro januari styczeń stycznia январь января ocak',
  'february februar février febrero febbraio fevereiro februari luty lutego февраль февраля şubat',
  'march märz maerz mrz mars marzo março maart mrt marts marzec marca март марта mart',
  'april avril abril aprile kwiecień kwietnia апрель апреля nisan',
  'may mai mayo maggio maio mei maj maja май мая mayıs',
  'june juni juin junio giugno junho czerwiec czerwca июнь июня haziran',
  'july juli juillet julio luglio julho lipiec lipca июль июля temmuz',
  'august août agosto augustus augusti sierpień sierpnia август августа ağustos',
  'september septembre septiembre settembre setembro wrzesień września сентябрь сентября eylül',
  'october oktober octobre octubre ottobre outubro październik października октябрь октября ekim',
  'november novembre noviembre novembro listopad listopada ноябрь ноября kasım',
  'december dezember décembre diciembre dicembre dezembro desember grudzień grudnia декабрь декабря aralık',
];

const MONTHS = new Map<string, number>();
NAMES.forEach((names, index) => {
  for (const name of fold(names).split(' ')) {
    for (let length = 3; length <= name.length; length++) {
      const start = name.slice(0, length);
      MONTHS.set(start, (MONTHS.get(start) ?? index + 1) === index + 1 ? index + 1 : Number.NaN);
    }
  }
});

/** 1 to 12, or NaN for a word that names no month. */
export function monthOf(word: string): number {
  return MONTHS.get(word.toLowerCase()) ?? MONTHS.get(fold(word)) ?? Number.NaN;
}
