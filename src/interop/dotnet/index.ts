// classpack/dotnet: .NET's and Unity's types, and the dialects of MessagePack-CSharp and Nerdbank.MessagePack.
export { DateTime, type DateTimeKind, DateTimeOffset } from './date-time';
export { dotnet } from './descriptors';
export type { MultiArray } from './multi-array';
export { type NerdbankOptions, NerdbankResolver } from './nerdbank/resolver';
export { Boxed } from './typeless/boxed';
export { type DotnetTypelessOptions, DotnetTypelessResolver } from './typeless/resolver';
export { type Bounds, type Color, type Rect, unity, type Vector2, type Vector3, type Vector4 } from './unity';
