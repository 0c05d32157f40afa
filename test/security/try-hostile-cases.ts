// A program that prints the code and reason of each case's error, as JSON.
import { MessagePackError } from 'classpack';
import { CASES } from './hostile-cases';

async function main() {
  const errors = {};
  for (const [name, [, attempt]] of Object.entries(CASES)) {
    try {
      await attempt();
    } catch (error) {
      if (!(error instanceof MessagePackError)) throw error;
      errors[name] = { code: error.code, message: error.message };
    }
  }
  console.log(JSON.stringify(errors));
}

void main();
