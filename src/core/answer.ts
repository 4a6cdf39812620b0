/** Marks an error that is the answer to a request, such as a 404, so that the layers below the server let it pass. */
export const IS_ANSWER = Symbol('is an answer');
