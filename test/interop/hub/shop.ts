// The hub as from-csharp declares it, with a validation rule added.
import { Min } from 'class-validator';
import { Order } from './generated';

export * from './generated';

Min(1)(Order.prototype, 'quantity');

export const orderOf = (quantity: number, rest: Partial<Order> = {}) => Object.assign(new Order(), { quantity }, rest);
