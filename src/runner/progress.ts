/** Hears how many of a stage's files are done. The last call of a stage has `done` equal to `total`. */
export type Progress = (stage: string, done: number, total: number) => void;
