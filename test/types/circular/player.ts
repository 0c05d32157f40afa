import { Key, MessagePackObject, t } from 'classpack';
import { Team } from './team';

@MessagePackObject()
export class Player {
  @Key(0, t.nullable(() => Team)) formerTeam: Team | null = null;
}
