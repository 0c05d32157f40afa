import { Type } from 'class-transformer';
import { ContractlessStandardResolver, Key, MessagePackObject, MessagePackSerializer, t } from 'classpack';
import { Column, DataSource, Entity, ManyToOne, OneToMany, PrimaryGeneratedColumn } from 'typeorm';

function keyedEntities() {
  @Entity('author')
  @MessagePackObject()
  class Author {
    @PrimaryGeneratedColumn() @Key(0, t.int32) id!: number;
    @Column('text') @Key(1, t.string) name!: string;
    @OneToMany(() => Book, (book) => book.author) @Key(2, t.array(() => Book)) books!: object[];
  }
  @Entity('book')
  @MessagePackObject()
  class Book {
    @PrimaryGeneratedColumn() @Key(0, t.int32) id!: number;
    @Column('text') @Key(1, t.string) title!: string;
    @Column('text', { nullable: true, select: false }) @Key(2, t.nullable(t.string)) notes!: string | null;
    @Column('datetime', { nullable: true }) @Key(3, t.nullable(t.date)) soldAt!: Date | null;
    @ManyToOne(() => Author, { nullable: true }) @Key(4, t.nullable(Author)) author!: Author | null;
  }
  return { Author, Book, options: {} };
}

function contractlessEntities() {
  @Entity('author')
  class Author {
    @PrimaryGeneratedColumn() id!: number;
    @Column('text') name!: string;
    @OneToMany(() => Book, (book) => book.author) @Type(() => Book) books!: object[];
  }
  @Entity('book')
  class Book {
    @PrimaryGeneratedColumn() id!: number;
    @Column('text') title!: string;
    @Column('text', { nullable: true, select: false }) notes!: string | null;
    @Column('datetime', { nullable: true }) soldAt!: Date | null;
    @ManyToOne(() => Author, { nullable: true }) @Type(() => Author) author!: Author | null;
  }
  return { Author, Book, options: { resolver: ContractlessStandardResolver } };
}

describe.each([
  ['keyed', keyedEntities()],
  ['contractless', contractlessEntities()],
])('%s entities', (_, { Author, Book, options }) => {
  let database: DataSource;
  const rows = () => Promise.all(['author', 'book'].map((table) => database.query(`select * from ${table}`)));

  beforeEach(async () => {
    database = await new DataSource({ type: 'sqljs', entities: [Author, Book], synchronize: true }).initialize();
    const author = await database.manager.save(Author, { name: 'Ada' });
    await database.manager.save(Book, [
      { title: 'Notes', notes: 'rare', soldAt: new Date(1000), author },
      { title: 'Letters', notes: null, soldAt: null, author },
    ]);
  });
  afterEach(() => database.destroy());

  describe.each([true, false])('with codegen %s', (codegen) => {
    const serializer = new MessagePackSerializer({ ...options, codegen, codegenAfter: 0, partial: true });

    test.each([
      ['a relation and a column not loaded', Book, {}],
      ['two columns only', Book, { select: { id: true, title: true } }],
      ['its author', Book, { relations: { author: true } }],
      ['its books not loaded', Author, {}],
      ['its books', Author, { relations: { books: true } }],
    ])('saving the copy of an entity with %s changes no row', async (_, Class, find) => {
      const before = await rows();
      const loaded = await database.manager.find<object>(Class, find);
      const read = serializer.deserialize(
        serializer.serialize(loaded, t.array(Class as new () => object)),
        t.array(Class),
      );
      for (const copies of [loaded.map((entity) => serializer.clone(entity)), read]) {
        expect(copies[0]).toBeInstanceOf(Class);
        expect(copies).toEqual(loaded);
        await database.manager.save(copies);
        expect(await rows()).toEqual(before);
      }
    });

    test('a null that was set is saved, and nothing else', async () => {
      const [authors, [first, second]] = await rows();
      const book = await database.manager.findOneByOrFail(Book, { id: 1 });
      await database.manager.save(serializer.clone(Object.assign(book, { soldAt: null })));
      expect(await rows()).toEqual([authors, [{ ...first, soldAt: null }, second]]);
    });
  });
});
