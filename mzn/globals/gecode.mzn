% Gecode's own search annotations, for models that include "gecode.mzn".

% Variable choices: by failure count, by domain changes (each also over domain size), at random.
annotation afc_min;
annotation afc_max;
annotation afc_size_min;
annotation afc_size_max;
annotation action_min;
annotation action_max;
annotation action_size_min;
annotation action_size_max;
annotation random;

% Tries one value for each variable, and never backtracks.
annotation int_assign(array[int] of var int: x, ann: value);

% The search on variables that no other annotation covers.
annotation int_default_search(ann: variable, ann: value);
annotation bool_default_search(ann: variable, ann: value);
annotation set_default_search(ann: variable, ann: value);
annotation float_default_search(ann: variable, ann: value);

% Large neighbourhood search from a given solution.
annotation relax_and_reconstruct(array[int] of var int: x, int: percentage,
                                 array[int] of int: initial);
