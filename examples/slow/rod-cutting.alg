// The best price for a rod of length n, cut into pieces that sell at the given prices.
algorithm rod(price[1:n]);
begin
  function best(length);
    begin
      integer most, piece;
      most, piece := 0, 1;
      while piece ≤ length do most, piece := max(most, price[piece] + best(length - piece)), piece + 1;
      return most
    end;
  return best(n)
end
