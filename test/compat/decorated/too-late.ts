import * as classTransformer from 'class-transformer';
import { useClassTransformer } from 'classpack';
import { report } from './account.js';

report();
useClassTransformer(classTransformer);
