import {
  AfterDeserialize,
  BeforeSerialize,
  ContractlessStandardResolver,
  IgnoreMember,
  Key,
  MessagePackObject,
  SerializationConstructor,
  t,
} from 'classpack';
import { onBothPaths } from '../support/both-paths';
import { bytes, hex } from '../support/hex';
import { thrown } from '../support/thrown';

@MessagePackObject()
@SerializationConstructor
class Job {
  @Key(0, t.string) readonly code: string;
  @Key(1) readonly retries: number;
  @Key(2, t.array(t.string)) tags = ['new'];

  constructor(code: string, retries = 3) {
    this.code = code.trim();
    this.retries = retries;
  }
}

onBothPaths((serializer) => {
  describe('@SerializationConstructor', () => {
    test('a constructor gets the members in key order, and the rest are assigned afterwards', () => {
      expect(serializer.deserialize(bytes('93 a2 20 61 05 90'), Job)).toStrictEqual(
        Object.assign(new Job('a', 5), { tags: [] }),
      );
    });

    test.each(['91 a1 61', '93 a1 61 c0 c0'])('%s keeps the defaults of parameters and fields', (data) => {
      expect(serializer.deserialize(bytes(data), Job)).toStrictEqual(new Job('a'));
    });

    test.each(['90', '91 c0'])('%s lacks a required parameter, and the error names it', (data) => {
      expect(thrown(() => serializer.deserialize(bytes(data), Job))).toMatchObject({
        code: 'TYPE_MISMATCH',
        path: 'Job.code',
      });
    });

    test("null is refused where it would come back as a parameter's default", () => {
      const job = Object.assign(new Job('a'), { retries: null });
      expect(thrown(() => serializer.serialize(job)).message).toMatch(/^Job.retries: .* Declare it t.nullable/);
    });

    test('names give the order of the parameters, and a frozen instance works', () => {
      @MessagePackObject()
      @SerializationConstructor('y', 'x')
      class Point {
        @Key('x', t.int32) readonly x: number;
        @Key('y', t.nullable(t.int32)) readonly y: number | null;
        constructor(y: number | null, x: number) {
          [this.x, this.y] = [x, y];
          Object.freeze(this);
        }
      }
      expect(serializer.clone(new Point(2, 1))).toStrictEqual(new Point(2, 1));
      expect(serializer.deserialize(bytes('81 a1 78 01'), Point)).toStrictEqual(new Point(null, 1));
    });

    test('parameters in another order than the keys are refused, not swapped', () => {
      @MessagePackObject()
      @SerializationConstructor()
      class Size {
        @Key(0) width: number;
        @Key(1) height: number;
        constructor(height: number, width: number) {
          [this.width, this.height] = [width, height];
        }
      }
      expect(thrown(() => serializer.clone(new Size(1, 2))).message).toMatch(
        "Size.width: did not get its value. Name the members in the parameters' order",
      );
    });

    test('a static factory fills #private state behind getters', () => {
      @MessagePackObject()
      class Token {
        readonly #parts: string[];
        private constructor(parts: string[]) {
          this.#parts = parts;
        }
        @SerializationConstructor
        static of(parts: string[]) {
          return new Token([...parts]);
        }
        @Key(0, t.array(t.string)) get parts() {
          return [...this.#parts];
        }
      }
      expect(serializer.deserialize(bytes('91 91 a1 61'), Token).parts).toEqual(['a']);
      expect(hex(serializer.serialize(Token.of(['b'])))).toBe('91 91 a1 62');
    });

    test.each([
      ['bare on the class', (target) => SerializationConstructor(target), 'constructor'],
      ['called, on the class', (target) => SerializationConstructor('a', 'b')(target), 'constructor'],
      ['bare on a factory', (target) => SerializationConstructor(target, 'create'), 'factory'],
      ['called, on a factory', (target) => SerializationConstructor()(target, 'create'), 'factory'],
    ])('it works as a plain call: %s', (_, decorate, madeBy) => {
      class Pair {
        constructor(
          readonly a: number,
          readonly b: number,
          readonly madeBy = 'constructor',
        ) {}
        static create(a: number, b: number) {
          return new Pair(a, b, 'factory');
        }
      }
      Key(1)(Pair.prototype, 'b');
      Key(0)(Pair.prototype, 'a');
      IgnoreMember()(Pair.prototype, 'madeBy');
      decorate(Pair);
      MessagePackObject()(Pair);
      expect(serializer.deserialize(bytes('92 01 02'), Pair)).toStrictEqual(new Pair(1, 2, madeBy));
    });

    test('a subclass inherits the constructor, but a factory that gives the base is refused', () => {
      @MessagePackObject()
      class Urgent extends Job {
        @Key(3) level = 0;
      }
      const urgent = Object.assign(new Urgent('a', 1), { level: 9 });
      expect(serializer.clone(urgent)).toStrictEqual(urgent);

      class Base {
        @SerializationConstructor static create() {
          return new Base();
        }
      }
      @MessagePackObject()
      class Derived extends Base {}
      expect(thrown(() => serializer.clone(new Derived())).message).toMatch('gave an instance of Base. Give Derived');
    });

    test('a constructor that needs arguments and lacks the decorator is told so', () => {
      @MessagePackObject()
      class Code {
        @Key(0) text: string;
        constructor(text: string) {
          this.text = text.trim();
        }
      }
      expect(thrown(() => serializer.clone(new Code('a')))).toMatchObject({
        code: 'CONTRACT',
        message: expect.stringMatching(/^Code: its constructor threw .* Add @SerializationConstructor/),
      });
    });

    test('a class without keys names its parameters, or else its fields are refused and not lost', () => {
      const contractless = serializer.with({ resolver: ContractlessStandardResolver });
      const codeClass = (...names: string[]) => {
        @SerializationConstructor(...names)
        class Code {
          readonly text: string;
          constructor(text: string) {
            this.text = text.trim();
          }
        }
        return Code;
      };
      const [Named, Unnamed] = [codeClass('text'), codeClass()];
      expect(contractless.clone(new Named('a'))).toStrictEqual(new Named('a'));
      expect(thrown(() => contractless.serialize(new Unnamed('a'))).message).toMatch(/^Code.text: .* would be lost/);
    });
  });

  describe('hooks', () => {
    test('they run for each instance: a base before its subclass, and after reading, inner before outer', () => {
      const calls: string[] = [];
      @MessagePackObject()
      class Base {
        @Key(0) name = 'inner';
        @BeforeSerialize() saving() {
          calls.push(`save ${this.name}`);
        }
        @AfterDeserialize() loaded() {
          calls.push(`load ${this.name}`);
        }
      }
      @MessagePackObject()
      class Outer extends Base {
        override name = 'outer';
        @Key(1, t.array(Base)) items = [new Base(), new Base()];
        @AfterDeserialize() counted() {
          calls.push(`count ${this.items.length}`);
        }
      }
      serializer.clone(new Outer());
      expect(calls.join()).toBe('save outer,save inner,save inner,load inner,load inner,load outer,count 2');
    });

    test('what a hook changes before writing is written, and an overridden hook runs once', () => {
      class Base {
        @Key(0) saves = 0;
        @BeforeSerialize() touch() {
          this.saves += 100;
        }
      }
      @MessagePackObject()
      class Document extends Base {
        @BeforeSerialize() override touch() {
          this.saves++;
        }
      }
      const document = new Document();
      expect([1, 2].map(() => hex(serializer.serialize(document)))).toEqual(['91 01', '91 02']);
    });

    test('they work as plain calls, after a constructor, and without a contract', () => {
      class Total {
        doubled = 0;
        constructor(readonly sum = 0) {}
        double() {
          this.doubled = this.sum * 2;
        }
      }
      IgnoreMember()(Total.prototype, 'doubled');
      AfterDeserialize()(Total.prototype, 'double');
      @SerializationConstructor('sum')
      class Built extends Total {}
      const contractless = serializer.with({ resolver: ContractlessStandardResolver });
      expect([new Total(2), new Built(3)].map((total) => contractless.clone(total).doubled)).toEqual([4, 6]);
    });

    test('a throw from a hook arrives with its path and cause', () => {
      const cause = new Error('no');
      @MessagePackObject()
      class Touchy {
        @AfterDeserialize() check() {
          throw cause;
        }
      }
      expect(thrown(() => serializer.deserialize(bytes('91 90'), t.array(Touchy)))).toMatchObject({
        code: 'USER_CODE',
        path: '$[0]',
        cause,
      });
    });
  });
});
