// The number of binary trees with n nodes.
algorithm catalan(n);
requires n ≥ 0;
begin
  function trees(x);
    begin
      integer sum;
      if x = 0 then return 1;
      sum := 0;
      for left := 0 to x - 1 do sum := sum + trees(left) * trees(x - 1 - left);
      return sum
    end;
  return trees(n)
end
