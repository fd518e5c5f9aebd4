export const T = {
  seed: 0,
  strengthen: 1,
  offset: 25,
  free: 0,
  exactGoals: 0,
  unusual: 0.8,
  depth: 12,
  lag: 1.05,
  K: 0,
  alone: 0,
  crash: 0.1,
  spare: 0,
  walk: 30,
  restart: 0.1,
  tournament: 3,
  greed: 0.7,
  first: 500,
  stock: 5000,
  most: 100000,
  around: 4,
  aroundLength: 8,
  element: 10,
  bound: 8,
  term: 2,
  widen: 1,
  sizeAtoms: 1,
  sizeElements: 1,
  open: 2,
  grow: 20,
  verbose: 0,
};
export const S: Record<string, number> = {};
export function stat(name: string, n: number = 1): void {
  S[name] = (S[name] ?? 0) + n;
}
export const H = { show: (_: string, _p: unknown): void => {} };
