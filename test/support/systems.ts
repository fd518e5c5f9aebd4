/**
 * Safe, since y is always the square of x and no square is twice another. No engine has a way to
 * say that.
 */
export const UNDECIDED = `system squares
var x, y, a, b: nat = 0
grow:  { x' = x + 1, y' = y + 2 * x + 1 }
other: { a' = a + 1, b' = b + 2 * a + 1 }
never twice: x >= 1 and y == 2 * b`;

/**
 * Finite, and with more states than any memory holds. No bound on single variables says why it is
 * safe.
 */
export const GREEDY = `system greedy
var a, b, c, d, e, f: 0..99999 = 0
left:  { a' = (a + 7) % 100000, b' = (b + 7) % 100000 }
mid:   { c' = (c + 11) % 100000, d' = (d + 11) % 100000 }
right: { e' = (e + 13) % 100000, f' = (f + 13) % 100000 }
never apart: (a + c + e) % 9973 != (b + d + f) % 9973`;

/** Safe at every size, since two majorities meet. */
export const QUORUM = `system quorum
const N = 3
type Node = 0..N - 1

process P[i: Node] {
  states idle, red, blue, red_red, red_blue, blue_red, blue_blue
  vote_red: idle -> red
  vote_blue: idle -> blue
  a: red -> red_red when 2 * count(red | red_red | red_blue) > N
  b: blue -> blue_red when 2 * count(red | red_red | red_blue) > N
  c: red -> red_blue when 2 * count(blue | blue_red | blue_blue) > N
  d: blue -> blue_blue when 2 * count(blue | blue_red | blue_blue) > N
}
never disagree: count(P.red_red | P.blue_red) > 0 and count(P.red_blue | P.blue_blue) > 0`;
