// The constructor of this source throws when its mapped type calls it.
import 'reflect-metadata';
import { PartialType } from '@nestjs/mapped-types';
import { ContractlessStandardResolver, IgnoreMember, MessagePackSerializer } from 'classpack';

class User {
  name: string;
  @IgnoreMember() isAdmin?: boolean;

  constructor(fields: { name: string }) {
    this.name = fields.name;
  }
}

class UpdateUser extends PartialType(User) {}

const serializer = new MessagePackSerializer({ resolver: ContractlessStandardResolver });
console.log(JSON.stringify(serializer.deserialize(serializer.serialize({ name: 'Ada', isAdmin: true }), UpdateUser)));
