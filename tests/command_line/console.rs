//! `plastron repl`, fed through a pipe.

use crate::sandbox::Sandbox;

#[test]
fn the_turtle_goes_on_from_entry_to_entry_and_past_a_fault() {
    let done =
        Sandbox::with(&[]).feed("repl turtle", "set A 5\nfd 1\nrepeat 2 {\n\n  fw A\n}\nfw 1 / 0\nfw A\nproc P {");
    let done = done.fails(0, &["<entry 2>:1:1", "division by zero", "<entry 6>:1:8"]);
    assert_eq!(done.output, "LineTo 0.000000 -5.000000\nLineTo 0.000000 -10.000000\nLineTo 0.000000 -15.000000\n");
}
