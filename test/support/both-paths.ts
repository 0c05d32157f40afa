import { MessagePackSerializer } from 'classpack';

/** Runs the tests once with generated code and once without. */
export function onBothPaths(tests: (serializer: MessagePackSerializer) => void) {
  describe('with generated code', () => tests(new MessagePackSerializer({ codegenAfter: 0 })));
  describe('without generated code', () => tests(new MessagePackSerializer({ codegen: false })));
}
