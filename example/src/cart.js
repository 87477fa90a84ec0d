import { fee } from './index.js';

export const total = (price) => price + fee;
