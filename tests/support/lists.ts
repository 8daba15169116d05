export const listOf = (length, valueAt) => Array.from({ length }, (_, index) => valueAt(index));
export const runningSums = (steps) => {
  let sum = 0;
  return [0, ...steps].map((step) => {
    sum += step;
    return sum;
  });
};
