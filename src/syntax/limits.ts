// The limits of the reference implementation, which programs can observe.

export const MAX_LOCALS = 200;
export const MAX_UPVALUES = 255;
export const MAX_NESTING = 200;
