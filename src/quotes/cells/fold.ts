const PLAIN_LETTERS: Record<string, string> = { ł: 'l', ø: 'o', ı: 'i', ß: 'ss', æ: 'ae' };

/** Lower case without accents, so that "Eröffnung" and "EROFFNUNG" compare equal. */
export function fold(text: string): string {
  return text
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .toLowerCase()
    .replace(/[łøıßæ]/g, (letter) => PLAIN_LETTERS[letter]);
}
