// classpack/signalr: typed calls to an ASP.NET Core hub, through @microsoft/signalr.
export { type ClientMethod, defineHub, type Hub, type ServerMethod, type Upload, upload } from './hub';
