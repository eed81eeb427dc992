% What the bindings that use array indices as set elements share.

% Gecode pads such an array down to index 0, so it cannot start below that, nor far above.
test gecode_can_pad(set of int: index) =
  if card(index) > 0 then min(index) in 0..1000 else false endif;
