import { t } from '../../../core/model/descriptors';
import { blitNumbers, blitStructs, checkedFloat, type Floats } from './blit';
import { byFields, positional } from './building';

/** Unity's `Vector2` and `Vector2Int`. */
export interface Vector2 {
  x: number;
  y: number;
}

/** Unity's `Vector3` and `Vector3Int`. */
export interface Vector3 extends Vector2 {
  z: number;
}

/** Unity's `Vector4` and `Quaternion`. */
export interface Vector4 extends Vector3 {
  w: number;
}

/** Unity's `Color` and `Color32`. */
export interface Color {
  r: number;
  g: number;
  b: number;
  a: number;
}

/** Unity's `Rect`. */
export interface Rect extends Vector2 {
  width: number;
  height: number;
}

/** Unity's `Bounds`. */
export interface Bounds {
  center: Vector3;
  size: Vector3;
}

const XY = ['x', 'y'] as const;
const XYZ = ['x', 'y', 'z'] as const;
const XYZW = ['x', 'y', 'z', 'w'] as const;
const RGBA = ['r', 'g', 'b', 'a'] as const;
const RECT = ['x', 'y', 'width', 'height'] as const;
const BOUNDS = ['center', 'size'] as const;

function floats<V>(fields: readonly (keyof V & string)[]): Floats<V> {
  return { ...byFields<V>(fields), count: fields.length } as Floats<V>;
}

/** In memory, bounds hold half their size. */
function boundsFloats(): Floats<Bounds> {
  const [bounds, vector] = [byFields<Bounds>(BOUNDS), floats<Vector3>(XYZ)];
  return {
    count: 6,
    to(value) {
      const [center, size] = bounds.to(value) as [Vector3, Vector3];
      return [...vector.to(center), ...vector.to(size).map((length) => checkedFloat(length) / 2)];
    },
    from: (parts) => ({
      center: vector.from(parts),
      size: vector.from(parts.slice(3).map((extent) => extent * 2)),
    }),
  };
}

const vector3 = positional<Vector3>('Vector3', XYZ, t.float32);

/** Descriptors for Unity's structs, as plain objects. Their floats are rounded as by `t.float32`. */
export const unity = Object.freeze({
  /** `Vector2`, of Unity or of `System.Numerics`. */
  vector2: positional<Vector2>('Vector2', XY, t.float32),
  /** `Vector3`, of Unity or of `System.Numerics`. */
  vector3,
  /** `Vector4`, of Unity or of `System.Numerics`. */
  vector4: positional<Vector4>('Vector4', XYZW, t.float32),
  /** `Quaternion`, of Unity or of `System.Numerics`. */
  quaternion: positional<Vector4>('Quaternion', XYZW, t.float32),
  /** `Vector2Int`. */
  vector2Int: positional<Vector2>('Vector2Int', XY, t.int32),
  /** `Vector3Int`. */
  vector3Int: positional<Vector3>('Vector3Int', XYZ, t.int32),
  /** `Color`. */
  color: positional<Color>('Color', RGBA, t.float32),
  /** `Color32`. */
  color32: positional<Color>('Color32', RGBA, t.uint8),
  /** `Rect`. */
  rect: positional<Rect>('Rect', RECT, t.float32),
  /** `Bounds`. */
  bounds: positional<Bounds>('Bounds', BOUNDS, vector3),

  /** Whole arrays as `UnityBlitResolver` and `UnityBlitWithPrimitiveArrayResolver` write them. */
  blit: Object.freeze({
    /** `Vector2[]`, ext 30. */
    vector2: blitStructs(30, 'Vector2', floats<Vector2>(XY)),
    /** `Vector3[]`, ext 31. */
    vector3: blitStructs(31, 'Vector3', floats<Vector3>(XYZ)),
    /** `Vector4[]`, ext 32. */
    vector4: blitStructs(32, 'Vector4', floats<Vector4>(XYZW)),
    /** `Quaternion[]`, ext 33. */
    quaternion: blitStructs(33, 'Quaternion', floats<Vector4>(XYZW)),
    /** `Color[]`, ext 34. */
    color: blitStructs(34, 'Color', floats<Color>(RGBA)),
    /** `Bounds[]`, ext 35. */
    bounds: blitStructs(35, 'Bounds', boundsFloats()),
    /** `Rect[]`, ext 36. */
    rect: blitStructs(36, 'Rect', floats<Rect>(RECT)),
    /** `int[]`, ext 37. */
    int32: blitNumbers<Int32Array>(37, Int32Array),
    /** `float[]`, ext 38. */
    float32: blitNumbers<Float32Array>(38, Float32Array),
    /** `double[]`, ext 39. */
    float64: blitNumbers<Float64Array>(39, Float64Array),
  }),
});
