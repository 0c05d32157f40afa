import './settle.js';
import { report } from './account.js';

Object.freeze(Map.prototype);
console.log(JSON.stringify(report()));
