// The application that every supported version of NestJS runs.
import {
  Body,
  ConflictException,
  Controller,
  Get,
  Header,
  HttpCode,
  type MiddlewareConsumer,
  Module,
  type NestModule,
  Param,
  Patch,
  Post,
  StreamableFile,
  UseInterceptors,
} from '@nestjs/common';
import { Exclude } from 'class-transformer';
import { Key, MessagePackObject, t, Union } from 'classpack';
import { MessagePackBody, MessagePackResponse } from 'classpack/nest';
import { map } from 'rxjs';
import { Account, Line, Order } from '../http/models';
import { Page, REPLIES } from '../http/replies';

@Union(3, () => Circle)
abstract class Shape {}
@MessagePackObject()
class Circle extends Shape {
  @Key(0, t.int8) radius = 5;
}

class Entity {
  name = 'a';
  @Exclude() hash = 'secret';
}

let ordersTaken = 0;

@Controller()
class Routes {
  @Post('orders') @MessagePackResponse(Order) create(@MessagePackBody(Order) order: Order) {
    ordersTaken++;
    return order;
  }
  @Get('taken') taken() {
    return { ordersTaken };
  }
  @Get('guarded') guarded() {}
  @Get('replies/:name') reply(@Param('name') name: string) {
    return REPLIES[name]![0]();
  }
  @Get('failures/:name') failure(@Param('name') name: string) {
    throw new ConflictException({ detail: REPLIES[name]![0]() });
  }
  @Get('page') @MessagePackResponse(t.array(Line)) page() {
    return new Page([new Line()]);
  }
  @Patch('accounts')
  @MessagePackResponse(Account, { partial: true })
  patch(@MessagePackBody(Account, { partial: true }) account: Account) {
    return account;
  }
  @Get('account') account() {
    return new Account();
  }
  @Post('accounts')
  @MessagePackResponse(undefined, { groups: [] })
  signUp(@MessagePackBody(Account, { groups: [] }) account: Account) {
    return { role: account.role, account };
  }
  @Post('admin/accounts')
  @MessagePackResponse(undefined, { groups: ['admin'] })
  enrol(@MessagePackBody(Account, { groups: ['admin'] }) account: Account) {
    return { role: account.role, account };
  }
  @Get('shapes') @MessagePackResponse(t.array(Shape)) shapes() {
    return [new Circle()];
  }
  @Get('count') @MessagePackResponse(t.nullable(t.int64)) count() {
    return null;
  }
  @Get('wrong') @MessagePackResponse(Order) wrong() {
    return new Line();
  }
  @Get('nothing') @HttpCode(204) @MessagePackResponse(Order) nothing() {}
  @Get('nested') @Header('Vary', 'Origin') nested() {
    return { a: [new Line()] };
  }
  @Get('wrapped')
  @UseInterceptors({ intercept: (_, next) => next.handle().pipe(map((a) => ({ a: [a] }))) })
  wrapped() {
    return new Line();
  }
  @Get('conflict') @MessagePackResponse(Order) conflict() {
    throw new ConflictException({ line: new Line() });
  }
  @Get('mixed-conflict') mixedConflict() {
    throw new ConflictException(this.mixed());
  }
  @Get('mixed') mixed() {
    return [new Entity(), new Line()];
  }
  @Get('entity') entity() {
    return new Entity();
  }
  @Get('text') text() {
    return 'hello';
  }
  @Get('file') file() {
    return new StreamableFile(Buffer.from('file'));
  }
  @Post('plain') plain(@Body() body: object) {
    return body;
  }
}

@Module({ controllers: [Routes] })
export class App implements NestModule {
  configure(consumer: MiddlewareConsumer) {
    const refuse = () => {
      throw new ConflictException({ line: new Line() });
    };
    consumer.apply(refuse).forRoutes('guarded');
  }
}
