export const users = {
  get: ({ id }) => ({ id, name: `user ${id}` }),
};
