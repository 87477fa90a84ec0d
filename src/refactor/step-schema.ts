import * as v from 'valibot';
import type { Step } from './steps.ts';

export const stepSchema: v.GenericSchema<unknown, Step> = v.record(v.string(), v.unknown());
