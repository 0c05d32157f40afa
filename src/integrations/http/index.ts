export type { BodyOptions } from './bodies';
export { createErrorResponse, createRequest, createResponse } from './messages';
export { readBody } from './read-body';
export { type BodyProblem, type ErrorBody, RequestError } from './request-error';
export type { RouteOptions } from './route-options';
