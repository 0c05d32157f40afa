import * as classTransformer from 'class-transformer';
import { ContractlessStandardResolver, MessagePackSerializer, useClassTransformer } from 'classpack';

class Account {
  @classTransformer.Exclude() password = 'secret';
}

new MessagePackSerializer({ resolver: ContractlessStandardResolver }).serialize(new Account());
useClassTransformer(classTransformer);
