// classpack/signalr: typed calls to an ASP.NET Core hub, through @microsoft/signalr.
export { buildConnection, type ConnectionOptions } from './connection';
export { type ClientMethod, defineHub, type Hub, type ServerMethod, type Upload, upload } from './hub';
export { SignalRResolver } from './resolver';
export type { HubStream, TypedConnection, UploadSource } from './types';
export { untagged } from './untagged';
