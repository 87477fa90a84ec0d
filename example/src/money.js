export const fee = 30;
