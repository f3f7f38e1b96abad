# Changes to the peak shaving rules that cannot change any value, so that no case can notice them.
"peak_shaving.rating - >= in printed_rating > 1": A rating of exactly 1 is 1 whether it is capped or not.
