import { users } from './users.js';

/** @deprecated Use the users service. */
export const fetchUser = (id) => users.get({ id });
