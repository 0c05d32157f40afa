import 'reflect-metadata';
import { IntersectionType, OmitType, PartialType, PickType } from '@nestjs/mapped-types';
import { Exclude, Expose, Transform } from 'class-transformer';
import {
  ContractlessStandardResolver,
  IgnoreMember,
  Key,
  MessagePackObject,
  MessagePackSerializer,
  t,
} from 'classpack';

@MessagePackObject()
class User {
  @Key('id', t.int32) id = 0;
  @Key('n', t.string) name = 'anonymous';
  @IgnoreMember() isAdmin?: boolean;
}

class Login {
  @Expose({ name: 'mail' }) @Transform(({ value }) => `${value}!`, { toClassOnly: true }) email = '';
  @Exclude() password = 'secret';
  attempts = 0;
}

class UpdateUser extends PartialType(OmitType(User, ['id'])) {}
class UpdateLogin extends PickType(Login, ['email', 'password']) {}
class SignUp extends IntersectionType(UpdateUser, UpdateLogin) {}

const keyed = new MessagePackSerializer();
const contractless = keyed.with({ resolver: ContractlessStandardResolver });
const sent = keyed.serialize({ n: 'Ada', isAdmin: true, mail: 'ada', password: 'chosen' });
const signUp = contractless.deserialize(sent, SignUp);

console.log(
  JSON.stringify({
    patch: keyed.deserialize(keyed.serialize({ id: 7, n: 'Ada', isAdmin: true }), UpdateUser),
    login: keyed.deserialize(contractless.serialize(new UpdateLogin())),
    signUp: [signUp.isAdmin ?? null, signUp.email, signUp.password],
  }),
);
