/**
 * Characters as strokes on a grid of 4 by 6: each pair of digits is a point, x and then y. Those that look alike when
 * bent, such as O and 0, or 2 and Z, are left out.
 */
export const GLYPHS: Record<string, string> = {
  A: '062046 1434',
  C: '4130100105163645',
  E: '40000646 0333',
  F: '400006 0333',
  H: '0006 4046 0343',
  J: '403035261605',
  K: '0006 400346',
  L: '000646',
  M: '0600244046',
  N: '06004640',
  P: '06003041423303',
  R: '06003041423303 2346',
  T: '0040 2026',
  U: '000516364540',
  W: '0016223640',
  X: '0046 4006',
  Y: '002340 2326',
  3: '01103041423313 334445361605',
  4: '36300444',
  6: '30100105163645443303',
  7: '004016',
  9: '16364541301001021343',
};
