// In how many ways can an amount be paid in the given coins?
algorithm change(coin[1:n], amount);
requires amount ≥ 0 and (all i in 1..n: coin[i] ≥ 1);
begin
  function ways(i, rest);
    if rest = 0 then return 1
    else if i > n then return 0
    else if coin[i] > rest then return ways(i + 1, rest)
    else return ways(i + 1, rest) + ways(i, rest - coin[i]);
  return ways(1, amount)
end
