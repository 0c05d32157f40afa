// What the files in test/golden/archives and archives-format-2 hold. Neither they nor these classes may ever change.
import { Key, MessagePackObject, Migrate, t, Union } from 'classpack';

enum Quality {
  Raw,
  Checked,
}

@Union(0, () => Station)
@Union('ship', () => Ship)
abstract class Origin {}

@MessagePackObject()
class Station extends Origin {
  @Key(0, t.string) code = 'ZÜR';
}

@MessagePackObject()
class Ship extends Origin {
  @Key('at', t.tuple(t.float64, t.float64)) position: [number, number] = [54.5, -3.25];
}

@MessagePackObject()
export class ReadingV1 {
  @Key(0, t.uint64) serial!: bigint;
  @Key(1, t.date) takenAt!: Date;
  @Key(2, t.enum(Quality)) quality!: Quality;
  @Key(3, Origin) origin!: Origin;
  @Key(4, t.int16) tenths!: number;
}

@MessagePackObject({ version: 2, versionKey: 5 })
@Migrate(1, ReadingV1, ({ tenths, ...rest }) => ({ ...rest, celsius: tenths / 10 }))
export class Reading {
  @Key(0, t.uint64) serial!: bigint;
  @Key(1, t.date) takenAt!: Date;
  @Key(2, t.enum(Quality)) quality!: Quality;
  @Key(3, Origin) origin!: Origin;
  @Key(4, t.float64) celsius!: number;
}

export const metadata = { survey: 'coast', revision: 2n ** 63n };

export function readings(start: number, end: number) {
  return Array.from({ length: end - start }, (_, at) => {
    const number = start + at;
    return Object.assign(new Reading(), {
      serial: 2n ** 63n + BigInt(number),
      takenAt: new Date(Date.UTC(2026, 0, 1, number)),
      quality: number % 2,
      origin: number % 3 === 0 ? new Ship() : new Station(),
      celsius: (number - 20) / 10,
    });
  });
}
