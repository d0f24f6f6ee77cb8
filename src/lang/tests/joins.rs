//! A long list lends its vector to the list that is joined from it. No program may be able to tell.

use super::*;

#[test]
fn a_tourte_list_is_untouched_by_what_is_joined_from_it() {
    let program = "
        old = [0] * 100;
        alias = old;
        new = old + [1];
        other = old + [2];
        new[0] = 7;
        last = new + [3];
        new[1] = 8;
        old[2] = 9;
        print(len(old), alias[0], alias[2], new[100], other[100], other[0], last[0], last[1], last[2], last[101]);";
    check(&Tourte, program, "100 0 9 1 2 0 7 0 0 3");
}

#[test]
fn a_minilang_loop_sees_the_whole_of_a_table_that_was_joined_from() {
    let program = "
old = []
loop 100:i
    old = old + [i]
total = 0
loop old:item
    new = old + [1000]
    total = total + item
print(total, new[100])";
    check(&Minilang, program, "4950 1000");
}

#[test]
fn neon_changes_only_the_list_that_is_named() {
    let program = "
        method bump(n) do n += 1 end
        old = []
        for (i, 0, 100) do old = old + [i] end
        new = old + [100]
        old[1].bump()
        last = new + [101]
        last[2].bump()
        new.append(-1)
        newest = last + [102]
        total = 0
        foreach (item, last) do total += item end
        print(old[1], new[1], old[2], new[2], last[2], new[101], last[101], len(old), total)";
    check(&Neon, program, "2 1 2 2 3 -1 101 100 5152");
}
