export type { BodyOptions } from '../http/bodies';
export { MessagePackBody, MessagePackResponse } from './decorators';
export { useMessagePack } from './use-message-pack';
