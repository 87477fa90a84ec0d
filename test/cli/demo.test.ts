import { expect, test } from 'vitest';
import { inRepository } from '../support/sandbox.ts';

test('the demo fixes one commit and stops another', () =>
  inRepository({}, async (repo) => {
    const { status, output } = await repo.shell('node "$PROJECT/scripts/demo.mjs"');
    expect(output).toContain('users.get({ id: me }).name');
    expect(output).toContain('src/cart.js:1:10 error missing-export');
    expect(status).toBe(0);
  }));
