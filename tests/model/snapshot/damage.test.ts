import { crc32 as zlibCrc32 } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { crc32 } from '../../../src/core/crc32.js';
import { Ensemble, Model } from '../../../src/index.js';
import { packSnapshot, unpackSnapshot } from '../../../src/model/snapshot/container.js';
import { dailyBars } from '../../support/bars.js';
import { smallSettings, stepAll, thrownCode } from '../../support/snapshots.js';

const bars = dailyBars(70);
const model = new Model(smallSettings({ preset: 'consensus' }));
stepAll(model, bars.slice(0, 60));
const good = Buffer.from(model.snapshot());
const position = fc.integer({ min: 0, max: good.length - 1 });
const codeFor = (bytes) => thrownCode(() => Model.restore(bytes));

function changed(change) {
  const bytes = Buffer.from(good);
  change(bytes);
  return bytes;
}

function withFreshChecksum(bytes) {
  bytes.writeUInt32LE(zlibCrc32(bytes.subarray(0, -4)), bytes.length - 4);
  return bytes;
}

/** A sound container around any text. */
function holding(text) {
  const bytes = Buffer.concat([good.subarray(0, 24), Buffer.from(text), Buffer.alloc(4)]);
  bytes.writeUInt32LE(bytes.length - 28, 12);
  bytes.writeBigUInt64LE(BigInt(bytes.length), 16);
  return new Uint8Array(withFreshChecksum(bytes));
}

describe('the container', () => {
  it('uses the CRC-32 of zlib', () => {
    expect(crc32(Buffer.from('123456789'))).toBe(0xcbf43926);
    fc.assert(
      fc.property(
        fc.uint8Array({ maxLength: 300, size: 'max' }),
        (bytes) => crc32(bytes.subarray(1)) === zlibCrc32(bytes.subarray(1)),
      ),
    );
  });

  it('is laid out as documented', () => {
    const bytes = Buffer.from(packSnapshot({ ab: Int32Array.of(5, -1) }));
    const header = '89414d4b540d0a1a' + '03000000' + '11000000' + '3c00000000000000';
    const document = Buffer.from('{"ab":"$int32:2"}').toString('hex');
    expect(bytes.subarray(0, -4).toString('hex')).toBe(`${header}${document}${'00'.repeat(7)}05000000ffffffff`);
    expect(bytes.readUInt32LE(56)).toBe(zlibCrc32(bytes.subarray(0, 56)));
  });

  it('keeps every double and every kind of array', () => {
    const document = {
      numbers: [-0, Number.NaN, Infinity, -Infinity, 2 ** 53, 5e-324, 0.1 + 0.2, Number.MAX_VALUE],
      arrays: [
        Uint8Array.of(1, 2, 3),
        Float64Array.of(-0, Number.NaN),
        new Int32Array(0),
        Float32Array.of(1, 2, 3).subarray(1),
      ],
    };
    expect(unpackSnapshot(packSnapshot(document)).document).toEqual(document);
  });

  it('keeps text that looks like a number or an array', () => {
    const document = { $NaN: ['$', '$$', '$NaN', '$-0', '$int32:2', 'NaN', '€😀', '\ud800'] };
    expect(unpackSnapshot(packSnapshot(document)).document).toEqual(document);
  });

  it('gives each array its own elements, whatever the order of the keys', () => {
    const document = { b: Int32Array.of(1), 2: Int32Array.of(2), a: [{ 1: Int32Array.of(3) }], 0: Int32Array.of(4) };
    expect(unpackSnapshot(packSnapshot(document)).document).toEqual(document);
  });

  it.each([
    ['a key "__proto__"', '{"settings":{"__proto__":{"seed":1}}}'],
    ['101 levels', `${'['.repeat(101)}${']'.repeat(101)}`],
    ['100,000 levels', `${'{"a":'.repeat(1e5)}1${'}'.repeat(1e5)}`],
    ['an unknown mark', '["$12"]'],
    ['an unknown kind of array', '["$constructor:0"]'],
    ['an array longer than the file', '["$float64:4000000000"]'],
    ['broken JSON', '{"a":'],
    ['broken UTF-8', Buffer.of(0x22, 0xff, 0x22)],
  ])('refuses a document with %s', (_, text) => {
    expect(unpackSnapshot(holding('[["$-0"]]')).document).toEqual([[-0]]);
    expect(thrownCode(() => unpackSnapshot(holding(text)))).toBe('SNAPSHOT_DAMAGED');
  });
});

describe('a damaged snapshot', () => {
  it('is refused when cut anywhere', () => {
    fc.assert(
      fc.property(
        fc.oneof(fc.nat(40), position),
        (length) => codeFor(good.subarray(0, length)) === 'SNAPSHOT_TRUNCATED',
      ),
    );
  });

  it('is refused with any byte altered', () => {
    const property = fc.property(fc.oneof(fc.nat(40), position), fc.integer({ min: 1, max: 255 }), (at, mask) => {
      expect(codeFor(changed((bytes) => bytes.writeUInt8(bytes[at] ^ mask, at)))).toMatch(/^SNAPSHOT_/);
    });
    fc.assert(property, { numRuns: 300 });
  });

  it('gives a coded error or a model, never a crash, when altered under a fresh checksum', () => {
    const inDocument = fc.integer({ min: 12, max: 24 + good.readUInt32LE(12) });
    const property = fc.property(fc.oneof(inDocument, position), fc.nat(255), (at, byte) => {
      const bytes = withFreshChecksum(changed((copy) => copy.writeUInt8(byte, at)));
      expect(codeFor(bytes)).toMatch(/^SNAPSHOT_|^nothing was thrown/);
    });
    fc.assert(property, { numRuns: 250 });
  });

  it.each([
    ['newer', changed((bytes) => bytes.writeUInt32LE(4, 8)), 'SNAPSHOT_TOO_NEW'],
    ['oversized', changed((bytes) => bytes.writeBigUInt64LE(2n ** 40n, 16)), 'SNAPSHOT_TOO_LARGE'],
    ['lengthened', Buffer.concat([good, Buffer.alloc(1)]), 'SNAPSHOT_DAMAGED'],
    ['a quote file', Buffer.from('Date,Close\n2020-01-02,3\n'), 'SNAPSHOT_NOT_A_MODEL'],
    ['another document', packSnapshot({ kind: 'model' }), 'SNAPSHOT_DAMAGED'],
    [
      'for another population',
      packSnapshot({ ...model.toDocument(), settings: { ...model.settings, population: { size: 61 } } }),
      'SNAPSHOT_DAMAGED',
    ],
  ])('is refused when it is %s', (_, bytes, code) => {
    expect(codeFor(bytes)).toBe(code);
  });

  it.each([-1, 1e6])('is refused when an order belongs to agent %i', (owner) => {
    const { document } = unpackSnapshot(good);
    document.engine.started.market.orders.owners[0] = owner;
    expect(() => Model.restore(packSnapshot(document))).toThrow('an order with no agent');
  });

  it("is refused when an ensemble's members are out of step", () => {
    const ensemble = new Ensemble(smallSettings({ runs: 2 }));
    const early = unpackSnapshot(ensemble.snapshot()).document;
    stepAll(ensemble, bars.slice(0, 5));
    const mixed = packSnapshot({ ...ensemble.toDocument(), members: early.members });
    expect(thrownCode(() => Ensemble.restore(mixed))).toBe('SNAPSHOT_DAMAGED');
  });
});
