name: users-api
message: Use the users service.
files: ['src/**']
rules:
  - match: |
      import { fetchUser } from './src/api.js'
      fetchUser($ID)
    replace: |
      import { users } from './src/users.js'
      users.get({ id: $ID })
