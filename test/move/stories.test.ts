import { testStories } from '../support/stories.ts';

testStories(import.meta.dirname);
