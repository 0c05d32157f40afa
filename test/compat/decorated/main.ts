import { report } from './account.js';

console.log(JSON.stringify(report()));
