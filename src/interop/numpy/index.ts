// classpack/numpy: numpy arrays and scalars, in the layout of msgpack-numpy and srsly.
export { numpy } from './descriptors';
export type { NumpyData } from './dtype';
export { NdArray } from './nd-array';
export { Complex } from './python-complex';
export { NumpyScalar, type ScalarValue } from './scalar';
