// Three versions of one class, as an application would come to have them over the years.
import { IsNotEmpty, Length, Max, Min } from 'class-validator';
import { Key, MessagePackObject, Migrate, t } from 'classpack';

/** Version 1 has the fields of the source data. */
@MessagePackObject()
export class PlaceV1 {
  @Key(0, t.string) @IsNotEmpty() name = '';
  @Key(1, t.float64) @Min(-90) @Max(90) lat = 0;
  @Key(2, t.float64) @Min(-180) @Max(180) lng = 0;
  @Key(3, t.string) @Length(2, 2) country = '';
  @Key(4, t.string) admin1 = '';
  @Key(5, t.string) admin2 = '';
}

@MessagePackObject()
export class Position {
  @Key(0, t.float64) @Min(-90) @Max(90) latitude = 0;
  @Key(1, t.float64) @Min(-180) @Max(180) longitude = 0;
}

/** Version 2 joins the coordinates. */
@MessagePackObject()
class PlaceV2 {
  @Key(0, t.string) name = '';
  @Key(3, t.string) country = '';
  @Key(4, t.string) admin1 = '';
  @Key(5, t.string) admin2 = '';
  @Key(7, () => Position) position = new Position();
}

/** Version 3 makes a list of the administrative divisions. */
@MessagePackObject({ version: 3, versionKey: 6, retiredKeys: [1, 2, 4, 5] })
@Migrate(1, PlaceV1, ({ lat, lng, ...rest }) =>
  Object.assign(new PlaceV2(), rest, { position: Object.assign(new Position(), { latitude: lat, longitude: lng }) }),
)
@Migrate(2, PlaceV2, ({ admin1, admin2, ...rest }) =>
  Object.assign(new Place(), rest, { divisions: [admin1, admin2].filter(Boolean) }),
)
export class Place {
  @Key(0, t.string) @IsNotEmpty() name = '';
  @Key(3, t.string) @Length(2, 2) country = '';
  @Key(7, () => Position) position = new Position();
  @Key(8, t.array(t.string)) divisions: string[] = [];
}
