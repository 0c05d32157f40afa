import { Key, MessagePackObject, t } from 'classpack';
import { Player } from './player';

@MessagePackObject()
export class Team {
  @Key(0, t.array(() => Player)) players: Player[] = [];
}
