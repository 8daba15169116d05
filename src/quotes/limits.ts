/** The largest input that `readQuotes` takes into memory, once it is unpacked. A stream has no such limit. */
export const MAX_FILE_BYTES = 1024 * 1024 * 1024;
/** One JSON document is parsed whole, and takes several times its size in memory. */
export const MAX_JSON_LENGTH = 256 * 1024 * 1024;
/** Small pieces keep the work and the memory of each step bounded, however the input comes. */
export const CHUNK_BYTES = 64 * 1024;
export const MAX_LINE_LENGTH = 100_000;
export const MAX_COLUMNS = 2000;
/** More than a spreadsheet has rows, since it may save its empty ones. */
export const MAX_BLANK_ROWS = 1_100_000;
/** The most rows without a date, such as notes, beyond one for each row that has one. */
export const MAX_TEXT_ROWS = 100_000;
/** The most lines that one quoted cell may span. */
export const MAX_QUOTED_LINES = 20;
/** The layout is detected from this many rows, or from more while it is ambiguous. The table must start within them. */
export const SAMPLE_ROWS = 1000;
/** The most rows that a stream holds back while it waits for one that settles an ambiguity. */
export const MAX_HELD_ROWS = 250_000;
/** No date or number is longer, which also bounds the work of every pattern that is tried on a cell. */
export const MAX_VALUE_LENGTH = 100;
