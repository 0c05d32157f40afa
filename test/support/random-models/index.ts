export { randomInstance } from './simple-classes';
