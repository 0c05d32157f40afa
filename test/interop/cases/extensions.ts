import { Extension, t } from 'classpack';
import { unity } from 'classpack/dotnet';
import { type Cases, exact, range, sized } from './case';
import { Gaps, make, Person } from './models';

export const CROWD = range(6000).map((index) =>
  make(Person, { name: `no. ${Math.floor(index / 60)}`, age: Math.floor(index / 100) }),
);

function compressed(mode: string, compression: 'lz4Block' | 'lz4BlockArray'): Cases {
  const options = { compression };
  return {
    [`${mode} of 10 bytes`]: exact(make(Gaps, { first: 1, last: 'abcd' }), Gaps, options),
    [`${mode} of a number`]: exact(2n ** 63n - 1n, t.int64, options),
    [`${mode} of 63 bytes`]: exact('a'.repeat(61), t.string, options),
    [`${mode} of 64 bytes`]: exact('a'.repeat(62), t.string, options),
    [`${mode} that grows`]: exact(Uint8Array.from(range(100)), t.bytes, options),
    [`${mode} of 100 KB`]: exact(CROWD, t.array(Person), options),
    [`${mode} of one large value`]: exact(new Uint8Array(2_200_000), t.bytes, options),
  };
}

const xy = { x: 1, y: 2 };
const xyz = { ...xy, z: 3 };
const xyzw = { ...xyz, w: 0.5 };
const bounds = { center: xyz, size: { x: 4, y: 5, z: 6 } };
const { blit } = unity;

export const EXTENSIONS: Cases = {
  ...sized('ext', [0, 1, 2, 3, 4, 8, 16, 17, 255, 256, 65535, 65536], (size) =>
    exact(new Extension(42, new Uint8Array(size))),
  ),
  ...compressed('Lz4Block', 'lz4Block'),
  ...compressed('Lz4BlockArray', 'lz4BlockArray'),
  'Unity Vector2': exact(xy, unity.vector2),
  'Unity Vector3': exact(xyz, unity.vector3),
  'Unity Quaternion': exact(xyzw, unity.quaternion),
  'Unity Vector2Int': exact({ x: 1, y: -200 }, unity.vector2Int),
  'Unity Bounds': exact(bounds, unity.bounds),
  'Unity blit Vector2': exact([xy, { x: 3, y: 4 }], blit.vector2),
  'Unity blit Vector3': exact([xyz], blit.vector3),
  'Unity blit Vector4': exact([xyzw], blit.vector4),
  'Unity blit Quaternion': exact([xyzw], blit.quaternion),
  'Unity blit Color': exact([{ r: 1, g: 2, b: 3, a: 0.5 }], blit.color),
  'Unity blit Bounds': exact([bounds], blit.bounds),
  'Unity blit Rect': exact([{ ...xy, width: 3, height: 0.5 }], blit.rect),
  'Unity blit int': exact(Int32Array.of(1, -(2 ** 31)), blit.int32),
  'Unity blit float': exact(new Float32Array(100), blit.float32),
  'Unity blit double': exact(Float64Array.of(0.1), blit.float64),
  'Unity blit of nothing': exact(new Int32Array(0), blit.int32),
};
