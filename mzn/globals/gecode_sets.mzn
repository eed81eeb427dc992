% What the bindings that use array indices as set elements share.

% Gecode pads such an array down to index 0, so it cannot start below that.
test gecode_can_pad(set of int: index) =
  if card(index) > 0 then min(index) >= 0 else false endif;
