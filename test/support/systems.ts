/** Safe, since y is always the square of x and no square is twice another. No engine has a way to say that. */
export const UNDECIDED = `system squares
var x, y, a, b: nat = 0
grow:  { x' = x + 1, y' = y + 2 * x + 1 }
other: { a' = a + 1, b' = b + 2 * a + 1 }
never twice: x >= 1 and y == 2 * b`;
