// The number of ways to write n as a sum of positive integers, in any order.
algorithm partitions(n);
requires n ≥ 0;
begin
  function ways(rest, largest);
    if rest = 0 then return 1
    else if largest = 0 then return 0
    else if largest > rest then return ways(rest, rest)
    else return ways(rest - largest, largest) + ways(rest, largest - 1);
  return ways(n, n)
end
