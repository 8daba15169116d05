/**
 * Parquet stores instants, and writers that use Arrow note each column's zone in a schema of their own. That is a
 * FlatBuffer: a table starts with the distance back to a list of where its fields are, and refers to others by distance.
 */

/** The numbers of the fields that are read, in Arrow's tables Message, Schema, Field and Timestamp. */
const [MESSAGE_HEADER, SCHEMA_FIELDS, FIELD_NAME, FIELD_KIND, FIELD_TYPE, TIMESTAMP_ZONE] = [2, 1, 0, 2, 3, 1];
const TIMESTAMP = 10;
/** A mark and a length come first, or in older files only the length. */
const CONTINUATION = -1;

/** The zone of each column of timestamps, by name. It is empty for one that is on a wall clock. */
export function zonesInArrowSchema(base64: string): Map<string, string> {
  const bytes = Buffer.from(base64, 'base64');
  const follow = (at: number) => at + bytes.readUInt32LE(at);
  const fieldOf = (table: number, field: number) => {
    const list = table - bytes.readInt32LE(table);
    const offset = 4 + 2 * field < bytes.readUInt16LE(list) ? bytes.readUInt16LE(list + 4 + 2 * field) : 0;
    return offset && table + offset;
  };
  const textAt = (at: number) =>
    at ? bytes.toString('utf8', follow(at) + 4, follow(at) + 4 + bytes.readUInt32LE(follow(at))) : '';

  const message = follow(bytes.readInt32LE(0) === CONTINUATION ? 8 : 4);
  const fields = follow(fieldOf(follow(fieldOf(message, MESSAGE_HEADER)), SCHEMA_FIELDS));
  const zones = new Map<string, string>();
  for (let index = 0; index < bytes.readUInt32LE(fields); index++) {
    const field = follow(fields + 4 + 4 * index);
    if (bytes[fieldOf(field, FIELD_KIND)] !== TIMESTAMP) continue;
    zones.set(textAt(fieldOf(field, FIELD_NAME)), textAt(fieldOf(follow(fieldOf(field, FIELD_TYPE)), TIMESTAMP_ZONE)));
  }
  return zones;
}
