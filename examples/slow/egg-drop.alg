// The fewest drops that surely find the floor from which an egg breaks.
algorithm drops(eggs, floors);
requires eggs ≥ 1 and floors ≥ 0;
begin
  function need(e, f);
    begin
      integer least;
      if e = 1 or f ≤ 1 then return f;
      least := f;
      for x := 1 to f do least := min(least, 1 + max(need(e - 1, x - 1), need(e, f - x)));
      return least
    end;
  return need(eggs, floors)
end
