// The tilings of a 3 by n board with dominoes, by two functions that call each other.
algorithm tilings(n);
requires n ≥ 0;
begin
  function whole(x);
    if x < 2 then return 1 - x else return whole(x - 2) + 2 * notched(x - 1);
  function notched(x);
    if x < 2 then return x else return whole(x - 1) + notched(x - 2);
  return whole(n)
end
