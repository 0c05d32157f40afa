import * as classTransformer from 'class-transformer';
import { useClassTransformer } from 'classpack';

useClassTransformer(classTransformer);
