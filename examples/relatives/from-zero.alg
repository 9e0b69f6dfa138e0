// Algorithm 1 counted from 0, with its branches the other way round and a while loop to load the text.
algorithm contains(symbol needle[0:len-1], symbol hay[0:size-1]);
begin
  stack pending;
  at := size;
  while at > 0 do begin at := at - 1; pending ⇐ hay[at] end;
  while pending not empty and at < len do
    begin
      c ⇐ pending;
      if c ≠ needle[at] then
        begin
          if at > 0 then
            begin
              pending ⇐ c;
              while at > 1 do begin at := at - 1; pending ⇐ needle[at] end;
              at := 0
            end
        end
      else at := at + 1
    end;
  return at = len
end
