// The length of a longest increasing subsequence.
algorithm increasing(v[1:n]);
begin
  function endingAt(i);
    begin
      integer most;
      most := 0;
      for k := 1 to i - 1 do if v[k] < v[i] then most := max(most, endingAt(k));
      return most + 1
    end;
  longest := 0;
  for i := 1 to n do longest := max(longest, endingAt(i));
  return longest
end
