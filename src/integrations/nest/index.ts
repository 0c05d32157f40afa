export type { BodyOptions } from '../http/bodies';
export type { RouteOptions } from '../http/route-options';
export { MessagePackBody, MessagePackResponse } from './decorators';
export { useMessagePack } from './use-message-pack';
